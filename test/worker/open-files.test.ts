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

test("an opened repository loses what its buf.yaml leaves out, and is told of a missing dependency", async () => {
  const files = {
    "repo/buf.yaml":
      "version: v2\nmodules: [{ path: api, excludes: [api/old] }]\ndeps: [buf.build/acme/parts]",
    "repo/api/a.proto": `${PROTO3}import "acme/part.proto"; message A { acme.Part part = 1; }`,
    "repo/api/old/a.proto": `${PROTO3}message A {}`,
    "repo/docs/b.proto": `${PROTO3}message A {}`,
  };
  const entries = Object.entries(files).map(([path, text]) => ({ path, bytes: strToU8(text) }));
  const { value, diagnostics } = await openFiles(entries);
  expect(value.files.map(({ path }) => path)).toEqual(["repo/buf.yaml", "repo/api/a.proto"]);
  expect(diagnostics.map(({ message }) => message)).toEqual([
    expect.stringContaining("buf build -o"),
    expect.stringContaining('"repo/api/old/a.proto" and 1 more'),
  ]);
});
