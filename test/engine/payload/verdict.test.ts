import { describe, expect, test, vi } from "vitest";
import { checkerForSchema } from "../../../src/engine/index.ts";
import { Translator } from "../../../src/engine/payload/schema/translator.ts";
import { ACCEPTS, asFile, checkerOf, must, PROTO3, protoFor } from "../../support/engine.ts";

const ORDER = `${PROTO3}package p; import "google/protobuf/any.proto"; import "buf/validate/validate.proto";
message Order {
  int32 item_count = 1;
  bool gift_wrap = 2;
  google.protobuf.Any extra = 3;
  oneof payer { string card = 4; string account = 5; }
  Colour colour = 6;
  repeated Order parts = 7;
}
message Coupon { int32 percent = 1 [(buf.validate.field).int32.lte = 100]; string type = 2; }
enum Colour { COLOUR_UNSPECIFIED = 0; COLOUR_RED = 1; }`;
const coupon = (fields) => ({ extra: { "@type": "type.googleapis.com/p.Coupon", ...fields } });
const CLOSED = "disallow_additional_properties";

/** The warnings on a key in the other spelling are left out. */
const found = ({ diagnostics }) =>
  diagnostics
    .filter(({ code }) => code !== "unchecked-key")
    .map(({ severity, path }) => `${severity} ${path}`);

test.each([
  { payload: { itemCount: 2 }, verdict: "valid", findings: [] },
  {
    payload: { itemCount: "many", giftWrap: 1 },
    verdict: "invalid",
    findings: ["error itemCount", "error giftWrap"],
  },
  {
    payload: { item_count: "many", giftWrap: 1 },
    verdict: "invalid",
    findings: ["error item_count", "error giftWrap"],
  },
  { payload: { card: "a", account: "b" }, verdict: "invalid", findings: ["error account"] },
  { payload: { card: "a", account: "b" }, options: ACCEPTS, verdict: "invalid", findings: ["error account"] },
  { payload: '{"card": "a", "card": "b"}', verdict: "invalid", findings: ["error card"] },
  {
    payload: { parts: [{ itemCount: [] }, 1] },
    verdict: "invalid",
    findings: ["error parts[1]", "error parts[0].itemCount"],
  },
  { payload: coupon({ percent: "half" }), verdict: "invalid", findings: ["error extra.percent"] },
  {
    payload: coupon({ percent: "half" }),
    options: "expand_any",
    verdict: "invalid",
    findings: ["error extra.percent"],
  },
  { payload: coupon({ percent: 101 }), verdict: "valid", findings: ["warning extra.percent"] },
  { payload: { extra: { percent: 1 } }, verdict: "invalid", findings: ["error extra"] },
  { payload: { extra: { "@type": "/p.Absent" } }, verdict: "incomplete", findings: ["warning extra"] },
  { payload: { stray: 1 }, verdict: "valid", findings: ["warning stray"] },
  {
    payload: { stray: 1, item_count: "x" },
    verdict: "invalid",
    findings: ["error item_count", "warning stray"],
  },
  { payload: { stray: 1 }, options: CLOSED, verdict: "invalid", findings: ["error stray"] },
  { payload: coupon({ stray: 1 }), verdict: "valid", findings: ["warning extra.stray"] },
  { payload: coupon({ stray: 1 }), options: CLOSED, verdict: "invalid", findings: ["error extra.stray"] },
  {
    payload: { colour: "RED" },
    options: "enums_trim_prefix",
    verdict: "valid",
    findings: ["warning colour"],
  },
  {
    payload: { itemCount: "many" },
    options: "target=classic",
    verdict: "valid",
    findings: ["warning itemCount"],
  },
  { payload: '{"card" "a"}', verdict: "invalid", findings: ["error undefined"] },
])("$payload under $options is $verdict", async ({ payload, options, verdict, findings }) => {
  const report = await (await checkerOf(ORDER, options)).check(asFile(payload));
  expect({ verdict: report.verdict, findings: found(report) }).toEqual({ verdict, findings });
});

test("the released fields keep their meanings beside the verdict", async () => {
  const report = await (await checkerOf(ORDER)).check(asFile('{"itemCount": "many"}\n{}'));
  expect(report).toMatchObject({
    verdict: "invalid",
    passedCount: 1,
    isValid: true,
    validCount: 2,
    isComplete: true,
    protobuf: { parses: false },
  });
});

test("against a JSON Schema, what the generated .proto rejects is a warning", async () => {
  const { input, output } = await protoFor({
    type: "object",
    properties: { size: { enum: ["small", "big"] } },
  });
  const report = await must(await checkerForSchema(input, output)).check(asFile({ size: "big" }));
  expect({ verdict: report.verdict, findings: found(report) }).toEqual({
    verdict: "valid",
    findings: ["warning size"],
  });
});

test("a bad value counts after any number of unknown keys", async () => {
  const strays = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`stray${index}`, 1]));
  const report = await (await checkerOf(ORDER)).check(asFile({ ...strays, itemCount: "many" }));
  expect(report.verdict).toBe("invalid");
  expect(report.hasOnlyUnknownKeys).toBeUndefined();
  expect(found(report)).toContain("error itemCount");
});

test.each([
  { payload: { item_count: 1 }, skips: undefined },
  { payload: { itemCount: 1 }, skips: true },
  { payload: { parts: [{ stray: 1 }] }, skips: true },
  { payload: coupon({ percent: 1 }), skips: true },
  { payload: coupon({ percent: 1 }), options: "expand_any", skips: undefined },
  { payload: coupon({ stray: 1 }), options: "expand_any", skips: true },
])("under $options, the schema skips a value of $payload: $skips", async ({ payload, options, skips }) => {
  expect((await (await checkerOf(ORDER, options)).check(asFile(payload))).schemaSkipsValues).toBe(skips);
});

test('a field called "type" inside an Any is no near miss of "@type"', async () => {
  expect((await (await checkerOf(ORDER)).check(asFile(coupon({ type: "a" })))).diagnostics).toEqual([]);
});

test.each([
  { name: "p.Cuopon", advice: 'Did you mean "p.Coupon"?' },
  { name: "old.v1.Coupon", advice: 'Did you mean "p.Coupon"?' },
  { name: "p.Voucher", advice: "declares. Add its .proto, with --with" },
])("an Any of $name gets the advice $advice", async ({ name, advice }) => {
  const { diagnostics } = await (await checkerOf(ORDER)).check(asFile({ extra: { "@type": `x/${name}` } }));
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining(advice)]);
});

describe("no ordinary input goes without a verdict", () => {
  test("expand_any prepares only the types that a payload names", async () => {
    const types = Array.from({ length: 300 }, (_, index) => `message Filter${index} { int32 limit = 1; }`);
    const source = `${PROTO3}import "google/protobuf/any.proto"; message Chain { google.protobuf.Any first = 1; } ${types.join("")}`;
    const schemaAt = vi.spyOn(Translator.prototype, "schemaAt");
    const checker = await checkerOf(source, `${CLOSED},expand_any`);
    const report = await checker.check(asFile({ first: { "@type": "x/Filter3", limit: "many" } }));
    const prepared = new Set(schemaAt.mock.calls.flat()).size;
    schemaAt.mockRestore();
    expect({ isValid: report.isValid, findings: found(report) }).toEqual({
      isValid: false,
      findings: ["error first.limit"],
    });
    expect(prepared).toBeLessThan(10);
  });

  test.each(["enforce_oneof", ACCEPTS, "target=editor"])(
    "a oneof of a thousand members works under %s",
    { tags: ["slow"] },
    async (options) => {
      const members = Array.from({ length: 1000 }, (_, index) => `string f${index} = ${index + 1};`);
      const checker = await checkerOf(`${PROTO3}message M { oneof k { ${members.join(" ")} } }`, options);
      expect((await checker.check(asFile({ f1: "x" }))).verdict).toBe("valid");
      expect(found(await checker.check(asFile({ f1: "x", f999: "y" })))).toEqual(["error f999"]);
    },
  );
});

test("a record that is not JSON is more than an unknown key", async () => {
  const report = await (await checkerOf(ORDER)).check(asFile('{"stray": 1}\n{}\n{"card"\n{}'));
  expect(report).toMatchObject({ verdict: "invalid", passedCount: 3, hasOnlyUnknownKeys: undefined });
});
