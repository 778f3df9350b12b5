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
