import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkerForProto, compileProto } from "../../../src/engine/index.ts";
import { buf } from "../../judges/buf.ts";
import { ajvFor, asFile, checkerOf, convert, must, PROTO3 } from "../../support/engine.ts";
import { ROOT } from "../../support/files.ts";

const folderOf = (name) => join(ROOT, "test/cases/verdicts", name);
const read = (name, file) => readFileSync(join(folderOf(name), file), "utf8");

test.each([
  ["Job", { wait: "30s", peer: "api.example.com:443" }],
  ["Holder", { a: { "@type": "type.googleapis.com/google.protobuf.Duration", value: "1.5s" } }],
])("samples: %s gets one that holds", async (name, value) => {
  const model = must(await compileProto([asFile(read("samples", "job.proto"), "job.proto")]));
  const sample = await must(await checkerForProto(model, model.types.get(name))).sample();
  expect([JSON.parse(sample.value), sample.diagnostics]).toEqual([value, []]);
});

test.each(read("wire", "payloads.jsonl").trim().split("\n"))(
  "wire: %s gets the verdict and bytes of buf convert",
  { tags: ["slow"] },
  async (line) => {
    const { protobuf, wire } = await (await checkerOf(read("wire", "wire.proto"))).check(asFile(line));
    const args = [
      "convert",
      "wire.proto",
      "--type",
      "Sample",
      "--from",
      "-#format=json",
      "--to",
      "-#format=binpb",
    ];
    const { status, stdout } = buf(args, {
      cwd: folderOf("wire"),
      input: Buffer.from(line),
      encoding: "hex",
    });
    expect([protobuf.parses, wire?.hex ?? ""]).toEqual([status === 0, stdout]);
  },
);

test("wire/closed.proto: decoding warns of all that it drops", async () => {
  const { value, diagnostics } = (await checkerOf(read("wire", "closed.proto"))).decode("08 07 10 01 10 05");
  expect([JSON.parse(value), diagnostics.map(({ severity, message }) => `${severity}: ${message}`)]).toEqual([
    { c: ["ONE"] },
    [
      "warning: s has the wire type VARINT instead of LEN, so that value is dropped.",
      "warning: c holds 5, which the closed enum C lacks, so that value is dropped.",
      "warning: The required field r is missing.",
    ],
  ]);
});

test.each(["", "lenient_scalars"])(
  "4 MB of bytes get a verdict under %j, here and in a user's Ajv",
  async (list) => {
    const source = `${PROTO3}message M { bytes b = 1; }`;
    const payload = { b: Buffer.alloc(4 << 20, "abc").toString("base64") };
    const { isValid, isComplete, protobuf } = await (await checkerOf(source, list)).check(asFile(payload));
    expect([isValid, isComplete, protobuf]).toEqual([true, true, { parses: true }]);
    expect(ajvFor((await convert(source, list)).texts["M.json"])(payload)).toBe(true);
  },
);
