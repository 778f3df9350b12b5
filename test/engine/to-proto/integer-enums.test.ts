import { expect, test } from "vitest";
import { code, codesOf, protoFor, warningsOf } from "../../support/engine.ts";

const schemaOf = (status) => ({ type: "object", properties: { status } });
const named = (numbers) => ({
  type: "integer",
  enum: Object.values(numbers),
  "x-enumNames": Object.keys(numbers),
});

async function after(...versions) {
  let result = { text: undefined };
  for (const numbers of versions) result = await protoFor(schemaOf(named(numbers)), "tidy", result.text);
  return { text: code(result.text), warnings: warningsOf(result) };
}

const FIRST = { None: 0, Paid: 1, Sent: 2 };

test.each([
  [[{ None: 0, Draft: 1, Paid: 2, Sent: 3 }], "STATUS2_DRAFT = 1; STATUS2_PAID = 2; STATUS2_SENT = 3;"],
  [[{ None: 0, Sent: 1 }], "STATUS2_SENT = 1;"],
  [
    [
      { None: 0, Paid: 1 },
      { None: 0, Paid: 1, Lost: 2 },
    ],
    "STATUS2_LOST = 2;",
  ],
])("a number that changes its meaning makes a new enum and field: %j", async (versions, values) => {
  const { text, warnings } = await after(FIRST, ...versions);
  expect(text).toContain("Status2 status = 2;");
  expect(text).toContain(values);
  expect(warnings).toContain("number-changed");
  expect(await after(FIRST, ...versions, versions.at(-1))).toEqual({ text, warnings: [] });
});

test("a new value joins the enum, and a renamed one is warned of", async () => {
  const grown = await after(FIRST, { ...FIRST, Lost: 3 });
  expect(grown).toEqual({
    text: expect.stringMatching(/Status status = 1;.*STATUS_LOST = 3;/),
    warnings: [],
  });
  const renamed = await after(FIRST, { None: 0, Paid: 1, Shipped: 2 });
  expect(renamed).toEqual({ text: (await after(FIRST)).text, warnings: ["name-kept"] });
});

test("names that had to be made unique have not moved", async () => {
  const numbers = { Paid: 1, paid: 2, Unspecified: 3 };
  expect(await after(numbers, numbers)).toEqual(await after(numbers));
});

test("a second name for a number is a comment", async () => {
  const numbers = { Low: 1, Default: 1, High: 2 };
  const { text } = await protoFor(schemaOf(named(numbers)), "tidy");
  expect(text).toMatch(/Also called Default\.\s+STATUS_LOW = 1;\s+STATUS_HIGH = 2;/);
  expect(await after(numbers, numbers)).toEqual(await after(numbers));
});

test.each([
  { ...named({ A: 1, B: 2 }), "x-enum-descriptions": ["First.", "Second."] },
  { enum: ["a", "b"], "x-enum-descriptions": ["First.", "Second."] },
  { enum: ["a", "b"], "x-enumDescriptions": { b: "Second.", a: "First." } },
  {
    enum: ["a", "b"],
    "x-ms-enum": {
      values: [
        { value: "a", description: "First." },
        { value: "b", description: "Second." },
      ],
    },
  },
])("the descriptions of values are comments: %j", async (status) => {
  const { text } = await protoFor(schemaOf(status), "tidy");
  expect(text).toMatch(/First\.\s+STATUS_A = 1;\s+\/\/ Second\.\s+STATUS_B = 2;/);
});

test.each([
  { type: "string", "x-extensible-enum": ["a", "b"] },
  { enum: ["a"], "x-enum-descriptions": ["First."] },
  { type: "integer", enum: [1, 2], "x-enumNames": ["A"] },
])("what is said of values that make no enum is noted: %j", async (status) => {
  expect(codesOf(await protoFor(schemaOf(status), "tidy"))).toContain("left-out");
});
