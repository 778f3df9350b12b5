import { expect, test } from "vitest";
import { convert, PROTO3 } from "./engine.ts";

/** Messages in pairs that use each other. Under both names, each prints as four million characters. */
const wordy = (count) =>
  PROTO3 +
  Array.from(
    { length: count },
    (_, n) => `message M${n} {\n// ${'"'.repeat(1_000_000)}\nM${n ^ 1} other_one = 1; int64 id = 2; }`,
  ).join("\n");

test("a file is the same in a run too large to keep its texts as it is alone", async () => {
  const { texts } = await convert(wordy(12), "proto_and_json_fieldnames");
  const alone = await convert(wordy(12), "proto_and_json_fieldnames,messages=[M11]");
  expect(Object.keys(JSON.parse(texts["M11.json"]).$defs)).toContain("M10");
  expect(texts["M11.json"] === alone.texts["M11.json"]).toBe(true);
});
