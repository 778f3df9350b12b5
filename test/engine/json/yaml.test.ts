import { expect, test } from "vitest";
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

test("YAML past the limit is refused before it is composed", { tags: ["slow"] }, async () => {
  const { diagnostics } = await read("#\n".repeat(LIMITS.yamlTokens));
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
