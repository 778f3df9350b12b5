import { readFileSync } from "node:fs";
import { join } from "node:path";
import { RE2JS } from "@bufbuild/re2";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compilePattern } from "../../../src/engine/patterns/compile.ts";
import { toRe2 } from "../../../src/engine/patterns/to-re2.ts";
import { isPattern } from "../../../src/engine/payload/schema/keywords.ts";
import { ROOT } from "../../support/files.ts";

const r = String.raw;
const words = (text) => text.trim().split(/\s+/);

test.each(
  words(r`^[a-z0-9_-]+$ ^[\w-.]+\-\/\_$ \Aab\z [\s\S]*? (?<year>\d{4})\b \p{Lu}\P{N} a{,5} a{0,1000} (a{10}){100}
    \x41\0\t [[a] é😀 (?i)^abc$ (?i:a)\pL (?P<n>[[:alpha:]]+)
    ^[[:alpha:]]+$ \A[_[:^digit:]-]\z ^\x{41}$ [\x{41}-\x{5A}] \pL+ \Qa.b\E \a [^]]+ []a]`),
)("%s stays as it is", (pattern) => expect(toRe2(pattern)).toBe(pattern));

test.each([
  ["\\u00e9\\u{1F600}\\ud83d\\ude00", r`\x{00e9}\x{1F600}\x{1F600}`],
  ["\\ud83d\\ude00]", r`\x{1F600}]`],
  [r`\cJ[\b]\y`, r`\x{A}[\x{8}]y`],
  ["[^][]", r`[\s\S][^\s\S]`],
  ["[[:alpha:]", r`[\[:alpha:]`],
  [r`\\x{2}\y`, r`\\x{2}y`],
  [r`[a-\d]`, r`[a\-\d]`],
  ["(?<$é>a{01,020})", "(a{1,20})"],
  [r`\p{Letter}\P{Script=Greek}`, r`\p{L}\P{Greek}`],
  [r`a\Z`, "a$"],
  ["(?i)\\u00e9", r`(?i)\x{00e9}`],
])("%s becomes %s", (pattern, wanted) => expect(toRe2(pattern)).toBe(wanted));

test.each([
  ...words(r`a(?=b) (?<!a)b (a)\1 (?<n>a)\k<n> a{1001} (a{10}){101} ((a{501})*){2,} (a{1001}){0} \p{Emoji}
    \p{sc=Grek} \p{scx=Greek} [\p{L}\w-.] ( (?i)a{1001} (?i)a(?=b) (?i)\p{Grek} a++
    \h \R \e [[:vowel:]] [[:alpha:]](?=a)`),
  "\\ud83d",
  "[😀]]",
])("%s has no RE2 form", (pattern) => expect(toRe2(pattern)).toBeUndefined());

test.each([
  ["^[[:alpha:]]+$", "abc", "a]"],
  [r`^\x{41}$`, "A", "x".repeat(41)],
  ["^[^]]$", "a", "a]"],
])("payloads are checked against %s as Go reads it", (pattern, good, bad) => {
  expect([good, bad].map((text) => compilePattern(pattern).test(text))).toEqual([true, false]);
});

test("patterns/: what Go refuses is left out, and the rest keep their meaning", () => {
  const read = (name) => JSON.parse(readFileSync(join(ROOT, "test/cases/to-proto/patterns", name), "utf8"));
  const { host, blob, note } = read("s.json").properties;
  expect([toRe2(host.pattern), toRe2(blob.pattern)]).toEqual([undefined, undefined]);
  const matches = ({ pattern }, texts) => texts.map((text) => new RE2JS(toRe2(pattern)).test(text));
  expect(matches(note, ["ab", "a\rb"])).toEqual([true, false]);
  expect(matches(read("spaces.json").properties.s, ["ab", "a\u00a0b"])).toEqual([true, false]);
});

test.each(words(r`\s \S [\s] [\S] [^\S\n] .`))("%s takes the same characters", (pattern) => {
  const [ours, theirs] = [new RE2JS(toRe2(pattern)), new RegExp(pattern, "u")];
  const points = [...Array(0x3100).keys(), 0xfefe, 0xfeff, 0xff00, 0x10ffff];
  const letters = points.map((point) => String.fromCodePoint(point));
  expect(letters.filter((letter) => ours.test(letter) !== theirs.test(letter))).toEqual([]);
});

test("a random pattern matches the same strings in both engines", () => {
  const joined = (part, maxLength) => fc.array(part, { maxLength }).map((parts) => parts.join(""));
  const letter = fc.constantFrom(
    ...words(r`a b z 1 - - : [ . ^ é 😀 \s \S \d \W \- \] \b \cJ \0 \12 \8 \x41 \e \p{L} \P{Ll} { } ,`),
    "\\u00a0",
  );
  const piece = fc.oneof(
    letter,
    joined(letter, 5).map((members) => `[${members}]`),
    fc.constantFrom(...words("* +? ? {2} {01,} {,2} | $ ] (a|.) (?:\\s|-)")),
  );
  const text = joined(fc.constantFrom(..."abzAe18-:[].^{},é😀 \n\r\v\b\0\u00a0\u2028\ufeff"), 3);
  let compared = 0;
  const property = fc.property(joined(piece, 3), fc.array(text, { minLength: 30 }), (pattern, texts) => {
    const translated = toRe2(pattern);
    if (translated === undefined) return;
    const ours = new RE2JS(translated);
    // What was RE2 all along only has to compile.
    if (!isPattern(pattern)) return;
    const theirs = compilePattern(pattern);
    // Without the u flag, JavaScript counts an emoji as two.
    const fair = texts.filter((one) => theirs.unicode || !one.includes("😀"));
    expect(fair.filter((one) => ours.test(one) !== theirs.test(one))).toEqual([]);
    compared++;
  });
  fc.assert(property, { seed: 12, numRuns: Number(process.env.FUZZ_RUNS ?? 3000) });
  expect(compared).toBeGreaterThan(0);
});
