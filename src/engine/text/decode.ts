import type { Diagnostic, Result } from "../diagnostic.ts";
import { LIMITS, sizeRefusal } from "../limits.ts";
import { decodeAs, encodingOf, WESTERN } from "./encodings.ts";
import { type Detector, guessCodePage } from "./guess.ts";

interface Reading {
  text: string;
  remark?: Pick<Diagnostic, "severity" | "message">;
}

/**
 * Reads a file as people save them. The text has `\n` alone. A file that is neither UTF-8 nor UTF-16 is read
 * in `encoding`, a WHATWG label, or else as Windows-1252.
 */
export function decodeText(path: string, bytes: Uint8Array, encoding?: string): Result<string> {
  if (encoding === undefined) return decodeGuessing(path, bytes, () => undefined);
  if (!encodingOf(encoding)) return refusal(path, "encoding", `There is no encoding "${encoding}".`);
  // Its bytes are all ASCII, and so pass for UTF-8.
  const isEscaped = encodingOf(encoding) === "iso-2022-jp" && bytes.includes(0x1b);
  return decode(path, bytes, () => (isEscaped ? undefined : readUnicode(bytes)) ?? readAs(encoding, bytes));
}

/** Like `decodeText`, but detects the code page. The detector is loaded only for a file that needs it. */
export async function detectAndDecodeText(path: string, bytes: Uint8Array): Promise<Result<string>> {
  const plain = decodeText(path, bytes);
  if (!plain.diagnostics.some(({ code }) => code === "encoding")) return plain;
  // A page that is offline may not have it.
  const library = await import("jschardet").catch(() => undefined);
  return decodeGuessing(path, bytes, () => library?.chardet);
}

/** For a caller that can load the detector without waiting. */
export function decodeGuessing(
  path: string,
  bytes: Uint8Array,
  load: () => Detector | undefined,
): Result<string> {
  return decode(path, bytes, () => readUnicode(bytes) ?? readGuessing(bytes, load));
}

function decode(path: string, bytes: Uint8Array, read: () => Reading): Result<string> {
  if (bytes.length > LIMITS.sourceBytes) return { diagnostics: [sizeRefusal(path)] };
  const { text, remark } = read();
  if (isBinary(text)) return refusal(path, "binary-file", "This is a binary file, not text.");
  if (text.trim() === "") return refusal(path, "empty-file", "This file is empty.");
  return {
    value: text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text,
    diagnostics: remark ? [{ ...remark, code: "encoding", file: path }] : [],
  };
}

function refusal(file: string, code: Diagnostic["code"], message: string): Result<string> {
  return { diagnostics: [{ severity: "error", code, message, file }] };
}

function readUnicode(bytes: Uint8Array): Reading | undefined {
  const form = unicodeForm(bytes);
  // A strict decoder is several times slower in Node, so it gets only what is in doubt.
  const text = new TextDecoder(form).decode(bytes);
  if (form !== "utf-8" || !text.includes("\ufffd")) return { text };
  try {
    return { text: new TextDecoder(form, { fatal: true }).decode(bytes) };
  } catch {
    return undefined;
  }
}

function readAs(label: string, bytes: Uint8Array): Reading {
  const text = decodeAs(label, bytes);
  const message = `This file is read as ${label}, with \ufffd for some invalid bytes.`;
  return { text, remark: text.includes("\ufffd") ? { severity: "warning", message } : undefined };
}

/** Bytes that are not valid UTF-8 are either in a legacy code page, or UTF-8 with a few stray ones, which gives nothing. */
export function legacyEncodingOf(bytes: Uint8Array, load: () => Detector | undefined): string | undefined {
  const sound = soundness(bytes);
  // A few East Asian characters can be mostly valid UTF-8 by chance.
  const detector = sound > 3 ? undefined : load();
  return (detector && guessCodePage(bytes, detector, sound > 1)) ?? (sound > 1 ? undefined : WESTERN);
}

function readGuessing(bytes: Uint8Array, load: () => Detector | undefined): Reading {
  const name = legacyEncodingOf(bytes, load);
  if (!name) return readAs("UTF-8", bytes);
  const message = `This file is not UTF-8, so it is read as ${name}.`;
  return { text: decodeAs(name, bytes), remark: { severity: "note", message } };
}

/** Read as UTF-8, the valid characters outside ASCII for each invalid one. */
function soundness(bytes: Uint8Array): number {
  const lenient = new TextDecoder().decode(bytes);
  const stray = lenient.length - lenient.replaceAll("\ufffd", "").length;
  return lenient.replace(/[\p{ASCII}\ufffd]+/gu, "").length / stray;
}

function unicodeForm(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows as a zero in every other byte of its mostly ASCII text.
  const head = bytes.subarray(0, 512);
  const zeros = (parity: number) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(1) > head.length / 4 && zeros(0) <= head.length / 32) return "utf-16le";
  return zeros(0) > head.length / 4 && zeros(1) <= head.length / 32 ? "utf-16be" : "utf-8";
}

function isBinary(text: string): boolean {
  const head = text.slice(0, 4096);
  const controls = head.match(/[^\t-\r -\uffff]/g)?.length ?? 0;
  return head.includes("\0") || controls > Math.max(2, head.length / 50);
}
