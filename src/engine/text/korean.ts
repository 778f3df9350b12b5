// Windows adds to EUC-KR the 8,822 syllables that it lacks, in Unicode's order. Browsers read them, and Node 20 does not.

const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

let added: Map<number, string> | undefined;

/** Each added syllable by its two bytes. */
function addedSyllables(decoder: TextDecoder): Map<number, string> {
  const pairs = range(0xb0, 0xc8).flatMap((lead) => range(0xa1, 0xfe).flatMap((trail) => [lead, trail]));
  const standard = new Set(decoder.decode(Uint8Array.from(pairs)));
  const lacking = range(0xac00, 0xd7a3)
    .map((code) => String.fromCharCode(code))
    .filter((syllable) => !standard.has(syllable));
  const codes = range(0x81, 0xc6).flatMap((lead) =>
    [...range(0x41, 0x5a), ...range(0x61, 0x7a), ...range(0x81, lead < 0xa1 ? 0xfe : 0xa0)].map(
      (trail) => (lead << 8) | trail,
    ),
  );
  return new Map(lacking.map((syllable, index) => [codes[index] ?? 0, syllable]));
}

export function decodeKorean(bytes: Uint8Array): string {
  const decoder = new TextDecoder("euc-kr");
  added ??= addedSyllables(decoder);
  let [text, from] = ["", 0];
  for (let at = 0; at < bytes.length; at++) {
    const lead = bytes[at] ?? 0;
    if (lead <= 0x80) continue;
    const trail = bytes[at + 1] ?? 0;
    const syllable = added.get((lead << 8) | trail);
    if (syllable) {
      text += decoder.decode(bytes.subarray(from, at)) + syllable;
      from = at + 2;
    }
    if (syllable || trail > 0x80) at++;
  }
  return text + decoder.decode(bytes.subarray(from));
}

/** Whether bytes are Korean with a few of the added syllables, which the detector takes for proof that they are not. */
export function isWindowsKorean(bytes: Uint8Array): boolean {
  const text = decodeKorean(bytes);
  const syllables = text.match(/[가-힣]/g) ?? [];
  const rare = new Set(added?.values());
  const count = syllables.filter((syllable) => rare.has(syllable)).length;
  return count > 0 && count * 3 <= syllables.length && !/[\p{sc=Han}\ufffd]/u.test(text);
}
