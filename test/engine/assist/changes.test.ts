import fc from "fast-check";
import { expect, test } from "vitest";
import { changesBetween } from "../../../src/engine/assist/changes.ts";

const between = (before, after) => changesBetween([...before].join("\n"), [...after].join("\n"));

test.for([
  { before: "abc", after: "abc", changes: [] },
  {
    before: "abcde",
    after: "aXYdeZ",
    changes: [
      { line: 2, count: 2 },
      { line: 6, count: 1 },
    ],
  },
  { before: "abc", after: "ac", changes: [{ line: 2, count: 0 }] },
  { before: "a}b}", after: "a}X}b}", changes: [{ line: 3, count: 2 }] },
  { before: ["a", "}"], after: ["a,", "b", "}"], changes: [{ line: 2, count: 1 }] },
])("$before to $after", async ({ before, after, changes }) => {
  expect(await between(before, after)).toEqual(changes);
});

test("the lines outside the changes are the old text's, in its order", async () => {
  const text = fc.stringMatching(/^[a-d]{1,12}$/);
  const holds = fc.asyncProperty(text, text, async (before, after) => {
    const changes = await between(before, after);
    const isKept = (_, at) => !changes.some(({ line, count }) => line <= at + 1 && at + 1 < line + count);
    expect(before).toMatch(new RegExp([...after].filter(isKept).join(".*")));
    expect(changes.length === 0).toBe(before === after);
  });
  await fc.assert(holds, { seed: 1, numRuns: 300 });
});

test("texts that share their lines in another order are given up on", { tags: ["slow"] }, async () => {
  const lines = Array.from({ length: 20_000 }, (_, index) => `${index}`);
  expect(await between(lines, lines.toReversed())).toBeUndefined();
});
