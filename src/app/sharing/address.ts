import { copyText } from "../state/exporting.ts";
import { notify, warn } from "../state/notices.ts";
import { replaceSide } from "../state/replacing.ts";
import { sideOf, useStore } from "../state/store.ts";
import { draftToResume, sessionValue, startSaving } from "./drafts.ts";
import { saveSide } from "./format.ts";
import { decodeLink, encodeLink, isLink } from "./link.ts";

/** The link that this tab has opened or made. After a reload its draft is at least as new. */
const SEEN_KEY = "twinschema.link";
/** Discord's limit for a message, the lowest of the common chat tools. */
const CHAT_LIMIT = 2000;

/** A link's end holds its checksum, so this tells links apart without storing megabytes. */
const fingerprint = (hash: string) => `${hash.length}${hash.slice(-64)}`;

function remember(hash: string): void {
  try {
    sessionStorage.setItem(SEEN_KEY, fingerprint(hash));
  } catch {
    // Without storage there is no draft for the link to hide.
  }
}

async function openLink(hash: string): Promise<void> {
  if (!isLink(hash)) return;
  const link = await decodeLink(hash);
  if ("problem" in link) return warn(link.problem);
  const state = useStore.getState();
  const isShown =
    state.direction === link.direction &&
    JSON.stringify(saveSide(sideOf(state))) === JSON.stringify(saveSide(link.side));
  if (!isShown) replaceSide(link.direction, link.side);
  remember(hash);
}

/** Decides what a visit starts with: this tab's draft, else the link in the address, else the newest draft. */
export async function restore(): Promise<void> {
  const draft = draftToResume();
  if (draft) useStore.setState(draft.workspace);
  startSaving();
  addEventListener("hashchange", () => void openLink(location.hash));
  if (!draft?.isOwn || sessionValue(SEEN_KEY) !== fingerprint(location.hash)) await openLink(location.hash);
}

export async function share(): Promise<void> {
  const state = useStore.getState();
  const link = encodeLink(state.direction, sideOf(state));
  if ("problem" in link) return warn(link.problem);
  const address = location.href.replace(/#.*/s, "") + link.hash;
  // Browsers refuse addresses of more than about 2 MB.
  if (address.length > 2_000_000)
    return warn("This is too much for a link that a browser would open. Send the files instead.");
  history.replaceState(null, "", address);
  remember(link.hash);
  if (!(await copyText(address))) return;
  if (address.length <= CHAT_LIMIT)
    notify({ text: "Link copied. Everything is in the link itself; nothing was uploaded." });
  else
    warn(
      `Link copied. At ${address.length.toLocaleString("en")} characters it is too long for most chat tools, which may cut it off.`,
    );
}
