import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAllDocuments, stringify } from "yaml";
import { readValues } from "../../../src/engine/json/read.ts";
import { toValue } from "../../../src/engine/json/tree.ts";
import { LIMITS } from "../../../src/engine/limits.ts";

/** `~` stands for a non-breaking space. */
const read = (text) => readValues({ path: "a.yaml", text: text.replaceAll("~", "\u00a0") });

test.each([
  "type: object\nproperties:\n~~a:\n~~~~type: string\n",
  "type:~object\nproperties: {}\n",
  "title: A\ntype:~object\n",
  "properties:\n  a:\n    type:~string\n",
  "type~: object\n",
  "required:\n  -~a\n",
  "required:\n  - a\n  -~b\ntitle: A\n",
  "a:\n  b: 1\n ~c: 2\n",
])("a non-breaking space in the layout of %j is named at its place", async (text) => {
  const { value, diagnostics } = await read(text);
  expect([value, diagnostics[0].message, diagnostics[0].span.start]).toEqual([
    undefined,
    expect.stringContaining("non-breaking space"),
    text.indexOf("~"),
  ]);
});

test("a non-breaking space in text stays", async () => {
  const { value } = await read('a: 10~kg\nb: Note:~this\nc: "~x"\nd: |\n  ~~indented\n  key:~value\n');
  expect(toValue(value[0])).toEqual({
    a: "10\u00a0kg",
    b: "Note:\u00a0this",
    c: "\u00a0x",
    d: "\u00a0\u00a0indented\nkey:\u00a0value\n",
  });
});

test("YAML past the limit is refused before it is parsed", async () => {
  const { diagnostics } = await read("-\n".repeat(LIMITS.yamlSeparators + 1));
  expect(diagnostics.map(({ code }) => code)).toEqual(["too-large"]);
});

test.each([
  ["a: {type: integer,\u00a0minimum: 10}", "error"],
  ["a: {type:\u00a0string}", "error"],
  ["a: {\u00a0type: string}", "error"],
  ["type: \u00a0string", "warning"],
  ["id: 1\u00a0\nb: 2", "warning"],
  ["a: [1,\u00a02]", "warning"],
])("a non-breaking space in %j is named at its place", async (text, severity) => {
  const { diagnostics } = await readValues({ path: "a.yaml", text });
  expect(diagnostics).toMatchObject([
    { severity, message: expect.stringContaining("U+00A0"), span: { start: text.indexOf("\u00a0") } },
  ]);
});

test("a non-breaking space in prose or in quotes is left alone", async () => {
  const text = 'a: some words\u00a0\nb: 10\u00a0kg\n"\u00a0c": "\u00a0"';
  expect((await readValues({ path: "a.yaml", text })).diagnostics).toEqual([]);
});

/** What PyYAML 6.0.3, which follows YAML 1.1, makes of each. */
const VERSION_1_1 = {
  no: false,
  Yes: true,
  OFF: false,
  on: true,
  y: "y",
  true: true,
  "0644": 420,
  "-0644": -420,
  "007": 7,
  "089": "089",
  "0o17": "0o17",
  "0x1F": 31,
  "-0x1F": -31,
  "0b101": 5,
  "1_000": 1000,
  "12:30": 750,
  "190:20:30.15": 685230.15,
  "00:30": "00:30",
  "1e3": "1e3",
  "1.5e3": "1.5e3",
  "1.5e+3": 1500.0,
  "1.5": 1.5,
  ".5": 0.5,
  "10": 10,
  "0": 0,
  "1.2.3": "1.2.3",
  "10s": "10s",
  "8080:80": "8080:80",
  "8080:22": 484822,
  "2024-01-15x": "2024-01-15x",
};

test.each(Object.entries(VERSION_1_1))(
  "%s gets a warning just if YAML 1.1's %j is another value",
  async (text, old) => {
    const { value, diagnostics } = await readValues({
      path: "a.yaml",
      text: `- ${text}\n- "${text}"\n- ${text}: 1`,
    });
    const expected =
      toValue(value[0])[0] === old ? [] : [expect.stringMatching(`1.1 reads it as (the string ")?${old}\\b`)];
    expect(diagnostics.map(({ message }) => message)).toEqual(expected);
    expect(diagnostics.flatMap(({ repeats = [] }) => repeats)).toEqual([]);
  },
);

async function expectSameAsJudge(text: string) {
  const { value } = await readValues({ path: "a.yaml", text });
  expect(value?.map(toValue), text).toEqual(
    parseAllDocuments(text, { merge: true }).map((one) => one.toJS()),
  );
}

test("values are those that the yaml package reads, in every style", async () => {
  const words = fc.string({ unit: fc.constantFrom(..."ab1.e-:#'\"[]}, \n") });
  const values = fc.dictionary(
    fc.constantFrom("a", "b c", "1"),
    fc.array(fc.oneof(words, fc.double(), fc.boolean())),
  );
  const styles = fc.record({
    collectionStyle: fc.constantFrom("block", "flow"),
    defaultStringType: fc.constantFrom("PLAIN", "QUOTE_SINGLE", "QUOTE_DOUBLE", "BLOCK_LITERAL"),
  });
  for (const [value, style] of fc.sample(fc.tuple(values, styles), { seed: 1, numRuns: 300 }))
    await expectSameAsJudge(stringify({ value }, style));
});

test.each([
  "a: [\n  1, # one\n]\nb: |\n  {\n  }\nc: &c {\n  d: !!str 2\n}\ne: *c\n",
  "a: [1,\t2]\nb:\t{c: d\te}\n",
  "a: it\u0092s\nb: |\n  \u001b[0m\n",
  "%YAML 1.1\n---\n[yes, n, 0644, 0b11, 1_0.5, -1:30, 0o7]\n",
  "%TAG !x! tag:yaml.org,2002:\n---\n[!x!int '1', ! 2, !other 3, 0o17, 0x1F, -.inf, 1., ~]\n---\na:\n",
  "a: &a {b: 1, c: 2}\nd: {<<: *a, c: 3, e, f: [g: h]}\n",
])("%j is read as the yaml package reads it", expectSameAsJudge);

test("spans hold in a text with a closing bracket below its key", async () => {
  const text = "a: [\n  1,\n]\nb: 'c'\nd: |\n  e\n\nf:\n";
  const { value } = await read(text);
  const written = [...value[0].members.values()].map(({ value: { start, end } }) => text.slice(start, end));
  expect(written).toEqual(["[\n  1,\n]", "'c'", "|\n  e\n", ""]);
});

/** `^` marks the place of the error. */
test.each([
  ["a: 1\n^b\nc: 2\n", "needs a colon"],
  ["^a\n  b: 2\n", "needs a colon"],
  ["a: 1\n  ^b: 2\n", "Check its indentation"],
  ["a:\n    b: 1\n  ^c: 2\n", "same column"],
  ["a:\n^\tb: 1\n", "Tabs"],
  ["a: Note^: this\n", "needs quotes"],
  ["a: ^&x b: c\n", "needs quotes"],
  ["a: ^@b\n", "cannot start with @"],
  ["a: b\n^]\n", "cannot start with ]"],
  ['a: ^"b', 'closing "'],
  ["a: [1\n^b: 2\n", "not closed"],
  ['a: "\\^d"\n', "backslash"],
])("the mistake in %j is explained at its place", async (text, words) => {
  const { diagnostics } = await read(text.replace("^", ""));
  expect(diagnostics).toMatchObject([
    { message: expect.stringContaining(words), span: { start: text.indexOf("^") } },
  ]);
});
