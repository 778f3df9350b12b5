import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { openFiles } from "../../src/worker/open-files.ts";
import { PROTO3 } from "../support/engine.ts";

const LONG = PROTO3 + Array.from({ length: 5000 }, (_, n) => `message M${n} {}`).join("\n");

test("a zip is refused if it inflates past the limit, leads outside or is cut off", {
  tags: ["slow"],
}, async () => {
  const open = async (bytes) =>
    (await openFiles([{ path: "a.zip", bytes }])).diagnostics.map(({ message }) => message);
  const bomb = zipSync({ "a.proto": new Uint8Array(200 << 20) }, { level: 1 });
  // The header then claims that the file has ten bytes.
  new DataView(bomb.buffer).setUint32(22, 10, true);
  expect(await open(bomb)).toEqual([expect.stringContaining("32 MB")]);
  expect(await open(zipSync({ "a/../../b.proto": strToU8("x") }))).toEqual([
    expect.stringContaining("leads out"),
  ]);
  expect(await open(zipSync({ "a.proto": strToU8(LONG) }).subarray(0, 500))).toEqual([
    expect.stringContaining("cut off"),
  ]);
});
