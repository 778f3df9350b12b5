import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { translateRe2 } from "../../../src/engine/patterns/from-re2.ts";
import { portable } from "../../../src/engine/patterns/portable.ts";
import { ruleSource } from "../../inputs/rule-cases.ts";
import { hasPython, inGo, inJavaScript, inPython, patternsIn, refusedBy } from "../../judges/patterns.ts";
import { ACCEPTS, checkerOf, convert, PROTO3, textAt, validatorOf } from "../../support/engine.ts";
import { ROOT } from "../../support/files.ts";

const r = String.raw;
const words = (text) => text.trim().split(/\s+/);
const readCase = (name) => readFileSync(join(ROOT, "test/cases/to-schema/patterns", name), "utf8");
const notesIn = ({ diagnostics }) => diagnostics.filter(({ code }) => code === "pattern-not-portable");

const TEXTS = [
  ...words("a A ab aB1 b k K \u212a s ſ σ ς Σ é α ж 中 😀 1 ٣ _ - ] a{01} abab aa \u{10ffff} \ufffd"),
  ...["", " ", "\v", "\b", "\u00a0", "b\na\nb", "a\n\nb", "ba\nb"],
  ...[999, 1000, 1001, 1499, 1500, 2000, 2001, 2500, 2501].map((length) => "a".repeat(length)),
];

const FROM_RE2 =
  words(r`(?i)^σ$ (?i)^[j-t]$ (?i)^[^k]$ (?i)^\w$ (?i)^\W$ (?m)^a$ (?m)^$ (?m)(^b|a$) ^\d$ ^[\w.-]+\z
  ^[^\D]$ ^[\W\d]$ ^[\s\S]$ ^[^\s\S]$ ^[[:^alpha:]]+$ ^\p{Greek}+$ ^\P{Han}$ ^[^\p{Cyrillic}a]$ ^\p{Any}$ ^a{01}$
  ^[\x{80}-\x{10FFFF}]+$ ^[\x00-\x{D7FF}\x{E000}-\x{10FFFF}]$ ^[a\x{D800}-\x{DFFF}]$ ^\x{10FFFF}$`);

const FROM_ECMASCRIPT =
  words(r`^a{1001}$ ^a{1500,2500}$ ^a{0,2001}$ ^a{1001,}$ ^(a{500}){2,5}$ ^(?:a{1000}){0,2}$
  ^(?<n>a)b ^[^]$ a[]|b \cJ [\b] ^a{01,02}$ ^(?=.*B)(?=.*1)a ^(?!ab|k)(?!s)[a-z]+$ \p{sc=Grek}`).concat(
    "^\\u00e9|\\u{1F600}",
    "^[\\ud83d\\ude00\\u005d]$",
    "^[\\u0062-\\u{10FFFF}\\d]$",
  );

/** The texts that each pattern matches. */
function matches(patterns, judge) {
  return judge(patterns, TEXTS).map((verdicts) => TEXTS.filter((_, at) => verdicts[at]));
}

/** The same for what we write in their place, in one call because Python is slow to start. */
function portableMatches(patterns, judge) {
  const forms = patterns.map(portable);
  const parts = forms.flatMap(({ wanted, banned }) => [...wanted, ...banned]);
  const found = new Map(matches(parts, judge).map((texts, index) => [parts[index], texts]));
  return forms.map(({ wanted, banned }) =>
    TEXTS.filter((text) => {
      const takes = (part) => found.get(part).includes(text);
      return wanted.every(takes) && !banned.some(takes);
    }),
  );
}

const byPattern = (patterns, results) => Object.fromEntries(patterns.map((one, at) => [one, results[at]]));

describe.each([
  ["JavaScript", inJavaScript],
  ["Go", inGo],
  ["Python", inPython],
])("in %s", (name, judge) => {
  const check = test.skipIf(name === "Python" && !hasPython);

  check("RE2's patterns keep their meaning", () => {
    // Python's \d and \w take in all of Unicode.
    const patterns = FROM_RE2.filter((one) => name !== "Python" || !/\\[dw]/i.test(translateRe2(one)));
    expect(byPattern(patterns, portableMatches(patterns.map(translateRe2), judge))).toEqual(
      byPattern(patterns, matches(patterns, inGo)),
    );
  });

  check("ECMAScript's patterns keep their meaning", () => {
    expect(byPattern(FROM_ECMASCRIPT, portableMatches(FROM_ECMASCRIPT, judge))).toEqual(
      byPattern(FROM_ECMASCRIPT, matches(FROM_ECMASCRIPT, inJavaScript)),
    );
  });

  check.each(["", ACCEPTS])(
    "patterns/: a pattern is refused just where a note says so, under %j",
    async (list) => {
      const text = readCase("rules.proto");
      const result = await convert(text, list);
      const schema = JSON.parse(result.texts["Rules.json"]);
      const refused = refusedBy(judge, patternsIn(schema));
      const noted = notesIn(result)
        .filter(({ message }) => message.split("but")[1].includes(name))
        .flatMap((note) => [note, ...(note.repeats ?? [])])
        .map(({ span }) => /(\w+) = \d+ \[[^[]*$/.exec(text.slice(0, span.start))[1]);
      const expected = name === "Python" ? ["p3", "p9"] : [];
      expect([refused, noted]).toEqual([expected.map((key) => schema.properties[key].pattern), expected]);
    },
  );

  check("the widest decimals and the addresses compile", async () => {
    const rules = [
      "double = {gt: 5e-324, lt: 1.7976931348623157e308}",
      "double = {gt: -1e308, lt: -2.2250738585072014e-308}",
      "string.ip_prefix = true",
      "string.host_and_port = true",
    ];
    const fields = rules.map(
      (rule, at) => `${rule.slice(0, 6)} f${at} = ${at + 1} [(buf.validate.field).${rule}];`,
    );
    const { texts } = await convert(ruleSource(fields.join("")), "lenient_scalars");
    expect(refusedBy(judge, patternsIn(JSON.parse(texts["M.json"])))).toEqual([]);
  });

  check("what has no portable form is refused just if we say so", () => {
    const forms = words(r`\p{L} \p{Letter} a(?=b) (?<=ab|cd)e (?<=a+)b (a)\1 (?<n>a)\k<n> a{1000000}`).map(
      portable,
    );
    const patternsOf = (list) => list.flatMap(({ wanted }) => wanted);
    expect(refusedBy(judge, patternsOf(forms))).toEqual(
      patternsOf(forms.filter((form) => form.refusedBy.join().includes(name))),
    );
  });
});

test("patterns/: (?i)σ takes all three sigmas", async () => {
  const validate = await validatorOf(readCase("folding.proto"));
  expect([..."σςΣs"].map((s) => validate({ s }))).toEqual([true, true, true, false]);
});

test.each(words(r`^[a-z0-9_-]{1,1000}$ (a{10}){100}\b [\w\W]é😀 ^\p{L}+$`))(
  "%s keeps its text",
  (pattern) => {
    expect(portable(translateRe2(pattern)).wanted).toEqual([pattern]);
  },
);

test("the plugin's pattern is made portable, or gets a note at its place", async () => {
  const field = (pattern) => `[(protoc.gen.jsonschema.field_options).pattern = "${pattern}"]`;
  const text = `${PROTO3}import "options.proto";
    message M { repeated string a = 1 ${field("^(?!ab)a")}; string b = 2 ${field("a(?=b)")}; }`;
  const result = await convert(text);
  expect(notesIn(result).map((note) => [textAt(text, note), note.message])).toEqual([
    ['"a(?=b)"', "This pattern works in JavaScript, but validators that use Go's RE2 will refuse it."],
  ]);
  expect(refusedBy(inGo, patternsIn(JSON.parse(result.texts["M.json"])))).toEqual(["a(?=b)"]);
  const validate = await validatorOf(text);
  expect(["ac", "ab", "c"].map((item) => validate({ a: [item] }))).toEqual([true, false, false]);
});

test.each([
  [0, 750],
  [0, 751],
  [2, 752],
  [751, 753],
  [752, 752],
  [753, 4096],
])("bytes from %i to %i are counted exactly, and get a sample", async (min, max) => {
  const text = ruleSource(
    `bytes f = 1 [(validate.rules).bytes = {min_len: ${min}, max_len: ${max}}];`,
  ).replace("buf/validate/", "validate/");
  const sizes = [min, max].flatMap((edge) =>
    [-3, -2, -1, 0, 1, 2, 3].map((step) => Math.max(edge + step, 0)),
  );
  for (const [list, encoding] of [
    ["", "base64"],
    ["lenient_scalars", "base64"],
    ["lenient_scalars", "base64url"],
  ]) {
    const validate = await validatorOf(text, list);
    expect(sizes.filter((size) => validate({ f: Buffer.alloc(size).toString(encoding) }))).toEqual(
      sizes.filter((size) => size >= min && size <= max),
    );
  }
  expect((await (await checkerOf(text)).sample()).diagnostics).toEqual([]);
});
