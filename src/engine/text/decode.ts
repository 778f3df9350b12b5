import type { Diagnostic, Result } from "../diagnostic.ts";
import type { DiagnosticCode } from "../diagnostic-codes.ts";
import { LIMITS, sizeRefusal } from "../limits.ts";

/** Node 20 decodes "windows-1252" as Latin-1, which differs in these 32 places. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Reads a file as people save them: any usual encoding and line ending. The text has `\n` alone. */
export function decodeText(path: string, bytes: Uint8Array): Result<string> {
  const refuse = (code: DiagnosticCode, message: string) => ({
    diagnostics: [{ severity: "error" as const, code, message, file: path }],
  });
  if (bytes.length > LIMITS.sourceBytes) return { diagnostics: [sizeRefusal(path)] };
  const diagnostics: Diagnostic[] = [];
  const encoding = detectEncoding(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes);
  } catch {
    const guess = decodeDamaged(bytes);
    text = guess.text;
    diagnostics.push({ severity: guess.severity, code: "encoding", message: guess.message, file: path });
  }
  if (isBinary(text)) return refuse("binary-file", "This is a binary file, not text.");
  if (text.trim() === "") return refuse("empty-file", "This file is empty.");
  return { value: text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text, diagnostics };
}

/** Bytes that are not valid UTF-8 are either UTF-8 with a few stray ones, or a legacy code page. */
function decodeDamaged(bytes: Uint8Array) {
  const lenient = new TextDecoder().decode(bytes);
  const stray = lenient.length - lenient.replaceAll("\ufffd", "").length;
  const sound = lenient.replace(/[\p{ASCII}\ufffd]+/gu, "").length;
  if (sound > stray)
    return {
      text: lenient,
      severity: "warning",
      message: "This file is UTF-8 with some invalid bytes, which are read as \ufffd.",
    } as const;
  const text = new TextDecoder("latin1")
    .decode(bytes)
    .replace(/^ï»¿/, "")
    .replace(/[\x80-\x9f]/g, (letter) => WINDOWS_1252.charAt(letter.charCodeAt(0) - 0x80));
  return {
    text,
    severity: "note",
    message: "This file is not UTF-8, so it is read as Windows-1252.",
  } as const;
}

function detectEncoding(bytes: Uint8Array): string {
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
