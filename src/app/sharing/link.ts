import { strFromU8, strToU8, zlibSync } from "fflate";
import { formatSize, LIMITS } from "../../engine/limits.ts";
import type { Direction } from "../../engine/options.ts";
import type { Side } from "../state/workspace.ts";
import { asRecord, readDirection, readSide, saveSide } from "./format.ts";

const FORMAT = 1;
const LINK = /^#v(\d+)\.(.*)$/s;
const DAMAGED =
  "This link is damaged or cut off, so it was not opened. Ask for it again: some tools shorten long links.";
const TOO_LARGE = `more than ${formatSize(LIMITS.linkBytes)}, which is the limit for a link`;

export const isLink = (hash: string) => LINK.test(hash);

export function encodeLink(direction: Direction, side: Side): { hash: string } | { problem: string } {
  const bytes = strToU8(JSON.stringify({ direction, ...saveSide(side) }));
  if (bytes.length > LIMITS.linkBytes) return { problem: `This is ${TOO_LARGE}. Send the files instead.` };
  const base64 = btoa(strFromU8(zlibSync(bytes), true));
  return { hash: `#v${FORMAT}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}` };
}

export async function decodeLink(
  hash: string,
): Promise<{ direction: Direction; side: Side } | { problem: string }> {
  const [, version, data = ""] = LINK.exec(hash) ?? [];
  if (Number(version) > FORMAT)
    return {
      problem:
        "This link comes from a newer version of Twinschema. Reload to get the newest, then open it again.",
    };
  try {
    const text = await inflate(strToU8(atob(data.replaceAll("-", "+").replaceAll("_", "/")), true));
    if (text === undefined) return { problem: `This link holds ${TOO_LARGE}, so it was not opened.` };
    const saved = asRecord(JSON.parse(text));
    const direction = readDirection(saved.direction);
    const side = direction && readSide(direction, saved);
    return direction && side ? { direction, side } : { problem: DAMAGED };
  } catch {
    return { problem: DAMAGED };
  }
}

/** The browser's own inflater verifies the checksum, which fflate's does not. Returns nothing past the limit. */
async function inflate(bytes: Uint8Array): Promise<string | undefined> {
  let at = 0;
  // Fed in small steps, so that it stops soon after the limit.
  const source = new ReadableStream<BufferSource>({
    pull(controller) {
      if (at >= bytes.length) controller.close();
      else controller.enqueue(bytes.slice(at, at + 4096));
      at += 4096;
    },
  });
  const reader = source.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    size += step.value.length;
    if (size > LIMITS.linkBytes) {
      await reader.cancel();
      return undefined;
    }
    text += decoder.decode(step.value, { stream: true });
  }
  return text;
}
