import { decodeKorean } from "./korean.ts";

/** The code pages that are detected, and that the page offers. Each name is also a WHATWG label. */
export const CODE_PAGES = [
  { name: "Windows-1252", script: "Western", kind: "latin" },
  { name: "Windows-1250", script: "Central European", kind: "latin" },
  { name: "Windows-1254", script: "Turkish", kind: "latin" },
  { name: "Windows-1257", script: "Baltic", kind: "latin" },
  { name: "GBK", script: "Simplified Chinese", kind: "multibyte" },
  { name: "Big5", script: "Traditional Chinese", kind: "multibyte" },
  { name: "Shift_JIS", script: "Japanese", kind: "multibyte" },
  { name: "EUC-JP", script: "Japanese", kind: "multibyte" },
  { name: "EUC-KR", script: "Korean", kind: "multibyte" },
  { name: "Windows-1251", script: "Cyrillic", kind: "other" },
  { name: "KOI8-R", script: "Cyrillic", kind: "other" },
  { name: "Windows-1253", script: "Greek", kind: "other" },
  { name: "Windows-1255", script: "Hebrew", kind: "other" },
  { name: "Windows-1256", script: "Arabic", kind: "other" },
  { name: "Windows-874", script: "Thai", kind: "other" },
] as const;

export const WESTERN = "Windows-1252";

/** Node 20 decodes "windows-1252" as Latin-1, which differs in these 32 places. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The standard name of the encoding that a WHATWG label stands for, if this runtime can decode it. */
export function encodingOf(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Invalid bytes become U+FFFD. */
export function decodeAs(label: string, bytes: Uint8Array): string {
  const encoding = encodingOf(label);
  if (encoding === "euc-kr") return decodeKorean(bytes);
  // The standard reads GBK as its superset, but Node does not.
  const text = new TextDecoder(encoding === "gbk" ? "gb18030" : label).decode(bytes);
  if (encoding !== "windows-1252") return text;
  return text
    .replace(/^ï»¿/, "")
    .replace(/[\x80-\x9f]/g, (letter) => WINDOWS_1252.charAt(letter.charCodeAt(0) - 0x80));
}
