import type { chardet } from "jschardet";
import { CODE_PAGES, decodeAs, WESTERN } from "./encodings.ts";
import { isWindowsKorean } from "./korean.ts";

/** The part of jschardet that is used. It is large, so each caller loads it only once a file needs it. */
export type Detector = Pick<typeof chardet, "detectAll">;

type CodePage = (typeof CODE_PAGES)[number];

/** The detector's names, where they are not ours. */
const DETECTOR_NAMES: Partial<Record<CodePage["name"], string>> = {
  GBK: "gb18030",
  Big5: "big5hkscs",
  Shift_JIS: "cp932",
  "EUC-JP": "euc_jis_2004",
  "EUC-KR": "cp949",
};
const MOST_BYTES = 20_000;
/** A word or two fit several code pages about as well, and then the commoner one is meant. */
const WEIGHTS: Partial<Record<CodePage["name"], number>> = {
  GBK: 1.5,
  Shift_JIS: 1.4,
  "EUC-JP": 1.1,
  "Windows-1256": 0.6,
  "Windows-874": 0.6,
};
/** A Western file must not be taken for another Latin one, so that needs a clear lead. */
const LATIN_LEAD = 1.5;
/** French, German and Nordic, Spanish and Portuguese, Italian and Catalan, Dutch, Icelandic. */
const WESTERN_ALPHABETS = [
  "àâçéèêëîïôœùûü",
  "äöüßåæøé",
  "áâãàçéêíñóôõúü",
  "àçèéìíïòóùúü",
  "áéèëïóöü",
  "áðéíóúýþæö",
];
/** What Western text has several of in a row. */
const WESTERN_RUN = /^[€“”„‘’«»–—…•·°©®™£§±×\xa0äöüßÄÖÜ]+$/;
/** Rare in Western text, and common as the halves of East Asian characters. */
const RARE_SIGN = /[\x80-\x9fƒˆ‰˜¤¦¨¬¯¸]/;
/** What Central European letters look like when read as Western. */
const SIGN_IN_WORD = /[a-z][¹³¿¾±¶¼][a-z]/i;

/** The likeliest code page that reads all the bytes. With `onlyMultibyte`, there is often none. */
export function guessCodePage(
  bytes: Uint8Array,
  detector: Detector,
  onlyMultibyte: boolean,
): string | undefined {
  const words = telltaleWords(bytes);
  const western = decodeAs(WESTERN, words);
  const isLatin = looksLatin(western);
  const candidates = CODE_PAGES.filter(
    ({ name, kind }) =>
      (!isLatin || kind === "latin") &&
      (!onlyMultibyte || kind === "multibyte") &&
      (kind !== "other" || readsAsWords(name, words)),
  );
  if (candidates.length === 0) return undefined;
  if (isLatin && isWestern(western)) return WESTERN;
  if (!isLatin && isWindowsKorean(words) && readsCleanly("EUC-KR", bytes)) return "EUC-KR";
  return scores(words, candidates, detector)
    .map(({ name, score }) => ({
      name,
      score: score * (isLatin && name === WESTERN ? LATIN_LEAD : weightOf(name, words)),
    }))
    .sort((a, b) => b.score - a.score)
    .find(({ name }) => readsCleanly(name, bytes))?.name;
}

function weightOf(name: CodePage["name"], words: Uint8Array): number {
  return name === "EUC-KR" ? koreanWeight(decodeAs(name, words)) : (WEIGHTS[name] ?? 1);
}

/** Chinese read as Korean has an ideograph for about every third character, and Korean comments have hardly any. */
function koreanWeight(text: string): number {
  const [ideographs, syllables] = [/\p{sc=Han}/gu, /\p{sc=Hangul}/gu].map(
    (script) => text.match(script)?.length,
  );
  return (ideographs ?? 0) * 10 > (syllables ?? 0) ? 0.2 : 1;
}

/** The words with a byte outside ASCII. The code around them would drown a short comment. */
function telltaleWords(bytes: Uint8Array): Uint8Array {
  const kept: number[] = [];
  // The second byte of a character may be any from "@" on.
  const isInWord = (at: number) => (bytes[at] ?? 0) >= 0x40;
  for (let at = 0; at < bytes.length && kept.length < MOST_BYTES; at++) {
    const start = at;
    while (isInWord(at)) at++;
    // A word that is cut may end in half a character, which would rule its encoding out.
    const word = bytes.subarray(start, Math.min(at, start + MOST_BYTES));
    if (!word.some((byte) => byte >= 0x80)) continue;
    kept.push(...word, 0x20);
  }
  return Uint8Array.from(kept);
}

/** Latin scripts have an accent here and there. Other scripts, read as Western, have long runs of them. */
function looksLatin(text: string): boolean {
  const runs = text.match(/\P{ASCII}+/gu) ?? [];
  const odd = runs.filter((run) => RARE_SIGN.test(run) || (run.length > 2 && !WESTERN_RUN.test(run)));
  return odd.join("").length * 3 <= runs.join("").length;
}

function isWestern(text: string): boolean {
  const letters = [...new Set(text.toLowerCase().match(/[ß-öø-ÿœšž]/g))];
  return (
    !SIGN_IN_WORD.test(text) &&
    WESTERN_ALPHABETS.some((alphabet) => letters.every((letter) => alphabet.includes(letter)))
  );
}

/** In the wrong code page, words mix scripts, cases and signs. */
function readsAsWords(name: string, words: Uint8Array): boolean {
  const read = decodeAs(name, words).trim().split(" ");
  const odd = read.filter((word) =>
    /[a-zA-Z][^\p{ASCII}\p{P}]|[^\p{ASCII}\p{P}][a-zA-Z]|\p{Ll}\p{Lu}|\p{L}\p{S}\p{L}/u.test(word),
  );
  return odd.length * 2 <= read.length;
}

function scores(words: Uint8Array, pages: readonly CodePage[], detector: Detector) {
  const includeEncodings = pages.map(
    ({ name }) => DETECTOR_NAMES[name] ?? name.toLowerCase().replace("windows-", "cp"),
  );
  const options = {
    includeEncodings,
    ignoreThreshold: true,
    compatNames: false,
    noMatchEncoding: includeEncodings[0],
  };
  return detector.detectAll(words, options).flatMap(({ encoding, confidence }) => {
    const page = pages[includeEncodings.indexOf(encoding ?? "")];
    return page ? { name: page.name, score: confidence } : [];
  });
}

/** Some decoders give a control or a private character for a byte that they do not know. */
function readsCleanly(name: string, bytes: Uint8Array): boolean {
  return !/[\x80-\x9f\ue000-\uf8ff\ufffd]/.test(decodeAs(name, bytes));
}
