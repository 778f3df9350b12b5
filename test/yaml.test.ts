import { expect, test } from "vitest";
import { readValues } from "../src/engine/json/read.ts";
import { toValue } from "../src/engine/json/tree.ts";
import { LIMITS } from "../src/engine/limits.ts";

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

test("YAML past the limit is refused before it is composed", async () => {
  const { diagnostics } = await read("#\n".repeat(LIMITS.yamlTokens));
  expect(diagnostics.map(({ code }) => code)).toEqual(["too-large"]);
});
