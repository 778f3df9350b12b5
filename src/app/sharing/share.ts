import type { Direction } from "../../engine/options.ts";
import { converter, currentRequest, JOB_LIMIT } from "../state/engine.ts";
import { copyAndSay, copyText } from "../state/exporting.ts";
import { dismiss, notify, warn } from "../state/notices.ts";
import { conversionOf, sideOf, useStore } from "../state/store.ts";
import { type Side, toTab } from "../state/workspace.ts";
import { shortName } from "../words.ts";
import { setHash } from "./address.ts";
import { encodeLink } from "./link.ts";

/** Discord's limit for a message, the lowest of the common chat tools. */
const CHAT_LIMIT = 2000;
/** Browsers refuse addresses of more than about 2 MB. */
const BROWSER_LIMIT = 2_000_000;

const addressOf = (hash: string) => location.href.replace(/#.*/s, "") + hash;
const characters = (address: string) => `${address.length.toLocaleString("en")} characters`;

/** Nothing is awaited before the copy, since Safari allows one only during the click. */
export async function share(): Promise<void> {
  const state = useStore.getState();
  const side = sideOf(state);
  const link = encodeLink(state.direction, side);
  const address = "hash" in link ? addressOf(link.hash) : undefined;
  let text =
    "problem" in link
      ? link.problem
      : "This is too much for a link that a browser would open. Send the files instead.";
  if ("hash" in link && address && address.length <= BROWSER_LIMIT) {
    const copied = copyText(address);
    setHash(link.hash);
    if (!(await copied)) return;
    if (address.length <= CHAT_LIMIT)
      return notify({ text: "Link copied. Everything is in the link itself; nothing was uploaded." });
    text = `Link copied. At ${characters(address)} it is too long for most chat tools, which may cut it off.`;
  }
  warn(text);
  // It speaks of the work as it was.
  const stop = useStore.subscribe((next) => {
    if (sideOf(next) === side) return;
    stop();
    for (const notice of next.notices) if (notice.text === text) dismiss(notice.id);
  });
  const action = await shorterLink(state.direction, side, address?.length ?? Infinity);
  if (action && sideOf(useStore.getState()) === side) notify({ text, isWarning: true, action });
}

/** The offer of a link with only what the payload's message needs, if that is much shorter. */
async function shorterLink(direction: Direction, side: Side, fullLength: number) {
  const request = currentRequest();
  const subject = conversionOf(useStore.getState())?.good?.subject;
  const make = async (withComments: boolean) => {
    const { value: files } = await converter.run(
      "excerpt",
      { request, payload: side.payload, withComments },
      JOB_LIMIT,
    );
    if (!files?.length) return undefined;
    const active = Math.max(
      files.findIndex(({ path }) => path === side.files[side.active]?.path),
      0,
    );
    const { messages: _, ...options } = side.options;
    const link = encodeLink(direction, {
      ...side,
      files: files.map(toTab),
      active,
      options,
      message: subject,
    });
    return "hash" in link ? { address: addressOf(link.hash), withComments } : undefined;
  };
  const commented = await make(true);
  const bare = commented && commented.address.length > CHAT_LIMIT ? await make(false) : undefined;
  const best = commented && bare && bare.address.length < commented.address.length ? bare : commented;
  if (!best || best.address.length > Math.min(fullLength * 0.8, BROWSER_LIMIT)) return undefined;
  const name = shortName(subject ?? "");
  const what = `a link of ${characters(best.address)}, with only what ${name} needs${best.withComments ? "" : " and no comments"}`;
  return { label: `Copy a link to ${name} alone`, run: () => void copyAndSay(best.address, what) };
}
