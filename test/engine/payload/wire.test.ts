import { fromBinary, fromJsonString, toBinary, toJson } from "@bufbuild/protobuf";
import fc from "fast-check";
import { expect, test } from "vitest";
import { EVERYTHING } from "../../inputs/everything.ts";
import { message } from "../../inputs/random-message.ts";
import { registryOf } from "../../judges/buf.ts";
import { asFile, checkerOf, must, PRINTS, PROTO3, textAt } from "../../support/engine.ts";

const SCALARS =
  "double float int32 int64 uint32 uint64 sint32 sint64 fixed32 fixed64 sfixed32 sfixed64 bool string bytes".split(
    " ",
  );
const WELL_KNOWN =
  "Any Timestamp Duration FieldMask Struct Value ListValue Empty DoubleValue FloatValue Int64Value UInt64Value Int32Value UInt32Value BoolValue StringValue BytesValue"
    .split(" ")
    .map((name) => `google.protobuf.${name}`);
const SHAPES = [
  ...[...SCALARS, ...WELL_KNOWN, "Reading"].flatMap((type) => [
    type,
    `repeated ${type}`,
    `map<string, ${type}>`,
  ]),
  ...SCALARS.map((type) => `optional ${type}`),
  ...SCALARS.slice(2, -1).map((type) => `map<${type}, bool>`),
];
const KINDS = EVERYTHING.replace(
  "\n// A reading.",
  `import "google/protobuf/any.proto";\nmessage Kinds { ${SHAPES.map((shape, index) => `${shape} field_${index} = ${index + 1};`).join("\n")} }\n`,
);

test("our bytes and our decoding mean to another runtime what the payload means", async () => {
  const registry = await registryOf({ "a.proto": KINDS });
  const kinds = registry.getMessage("lab.v1.Kinds");
  // Through bytes and into JSON, which rounds floats and unpacks each Any. `toEqual` tells -0 from 0.
  const meaning = (value) => toJson(kinds, fromBinary(kinds, toBinary(kinds, value)), { registry });
  const checker = await checkerOf(KINDS, PRINTS);
  await fc.assert(
    fc.asyncProperty(message(kinds, 0, registry), async (value) => {
      const json = toJson(kinds, value, { registry });
      const text = JSON.stringify(json, (_, inner) =>
        Object.is(inner, -0) ? "minus zero" : inner,
      ).replaceAll('"minus zero"', "-0.0");
      const meant = meaning(fromJsonString(kinds, text, { registry }));
      const { wire, protobuf, isValid, isComplete } = await checker.check(asFile(text));
      expect([protobuf, isValid, isComplete]).toEqual([{ parses: true }, true, true]);
      expect(meaning(fromBinary(kinds, Buffer.from(wire.hex, "hex")))).toEqual(meant);
      const decoded = checker.decode(Buffer.from(toBinary(kinds, value)).toString("hex"));
      expect([meaning(fromJsonString(kinds, must(decoded), { registry })), decoded.diagnostics]).toEqual([
        meaning(value),
        [],
      ]);
    }),
    { seed: 1, numRuns: 60, endOnFailure: true },
  );
});

const BOX = `${PROTO3}import "google/protobuf/any.proto"; import "x.proto";
message Box { google.protobuf.Any any = 1; float ratio = 2; int64 big = 3; bytes raw = 4; map<int32, Box> by = 5; X x = 6; oneof o { int32 a = 7; int32 b = 8; } }`;

test.each([
  ['{"big": 9007199254740993}', "188180808080808010"],
  ['{"big": "90071992547409930e-1"}', "188180808080808010"],
  ['{"ratio": -0}', "1500000080"],
  ['{"ratio": 0}', ""],
  [
    '{"any": {"@type": "/google.rpc.ErrorInfo", "reason": "a"}}',
    `0a1c0a15${Buffer.from("/google.rpc.ErrorInfo").toString("hex")}12030a0161`,
  ],
])("%s is encoded as %s", async (text, hex) => {
  expect((await (await checkerOf(BOX)).check(asFile(text))).wire.hex).toBe(hex);
});

test.each([
  [{ big: "+1" }, '"+1"'],
  [{ big: "1.5" }, '"1.5"'],
  [{ ratio: 3.4028236e38 }, "3.4028236e+38"],
  [{ raw: "YQ=" }, '"YQ="'],
  [{ raw: "+-AA" }, '"+-AA"'],
  [{ by: { x: {} } }, '"x"'],
  [{ by: { 1: null } }, "null"],
  [{ a: 1, b: 1 }, '"b"'],
  [{ any: { big: 1 } }, '"any"'],
  [{ any: { "@type": "/google.protobuf.Duration", value: "1m" } }, '"1m"'],
])("inside an Any, %j is rejected at %s", async (inner, place) => {
  const text = JSON.stringify({ by: { 7: { any: { "@type": "/Box", ...inner } } } });
  const { protobuf, diagnostics } = await (await checkerOf(BOX)).check(asFile(text));
  expect([protobuf.parses, diagnostics.map((found) => textAt(text, found))]).toEqual([false, [place]]);
});

test.each([
  ["15 cd cc cc 3d", { ratio: 0.1 }, []],
  ["18 01 18 02", { big: "2" }, [/^big comes 2 times/]],
  ["38 01 40 02", { b: 2 }, [/^a and b are all in oneof o/]],
  ["38 81 80 80 80 10", { a: 1 }, [/^a holds 4294967297, which is cut/]],
  [
    "2a 06 08 01 12 02 48 01 2a 02 08 01",
    { by: { 1: {} } },
    [/^In by\[1\], .*: 9\.$/, /^by\[1\] comes twice/],
  ],
  ["32 01 00", {}, [/^x is left out/]],
  ["0a 08 0a 02 2f 59 12 02 08 01", { any: { "@type": "/Y" } }, [/^The content of any is left out.* Y\.$/]],
  ["0a 0a 0a 04 2f 42 6f 78 12 02 48 01", { any: { "@type": "/Box" } }, [/^In any, .*: 9\.$/]],
])("decoding %s gives %j, and says what it drops", async (hex, json, warnings) => {
  const { value, diagnostics } = (await checkerOf(BOX)).decode(hex);
  expect([JSON.parse(value), diagnostics.map((found) => found.message)]).toEqual([
    json,
    warnings.map((pattern) => expect.stringMatching(pattern)),
  ]);
});

const OLD = `syntax = "proto2"; enum E { A = 0; }
message M { optional group G = 1 { optional bool b = 2; } map<bool, E> by = 3; optional string text = 4; }`;

test.each([
  { source: OLD, hex: "0b 10 01 0c", json: { g: { b: true } }, said: [] },
  { source: OLD, hex: "0b 10 01 14", said: [/not in protobuf's wire format/] },
  { source: OLD, hex: "1a 04 08 01 10 07", json: {}, said: [/the closed enum E lacks/] },
  { source: OLD, hex: "22 01 ff", json: { text: "\ufffd" }, said: [/^text is not valid UTF-8/] },
  {
    source: `${PROTO3}message M { string text = 4; }`,
    hex: "22 01 ff",
    said: [/a string in them is not valid UTF-8/],
  },
  { source: OLD, hex: "22 05 61", said: [/they end in the middle of a field/] },
])("decoding $hex gives $json", async ({ source, hex, json, said }) => {
  const { value, diagnostics } = (await checkerOf(source)).decode(hex);
  expect(value && JSON.parse(value)).toEqual(json);
  expect(diagnostics.map((found) => found.message)).toEqual(
    said.map((pattern) => expect.stringMatching(pattern)),
  );
});
