import { create, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { file_buf_validate_validate as validateFile } from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";
import { describe, expect, test } from "vitest";
import { checkerForProto, compileProto } from "../../../src/engine/index.ts";
import { ruleSource } from "../../inputs/rule-cases.ts";
import { buf } from "../../judges/buf.ts";
import { protoc } from "../../judges/protoc.ts";
import { ACCEPTS, asFile, checkerOf, must, PROTO3, sources, textAt } from "../../support/engine.ts";
import { withFolder } from "../../support/files.ts";

const SHIPMENT = `edition = "2023";
package ship.v1;
import "buf/validate/validate.proto";
import "google/protobuf/any.proto";
import "google/protobuf/duration.proto";
import "google/protobuf/field_mask.proto";
import "google/protobuf/timestamp.proto";
message Shipment {
  option (buf.validate.message).cel = {id: "kg", message: "too heavy", expression: "this.parcels.all(p, p.kg <= 30.0) || this.is_freight"};
  option (buf.validate.message).oneof = {fields: ["dock", "locker"]};
  repeated Parcel parcels = 1 [(buf.validate.field).repeated.max_items = 2];
  bool is_freight = 2;
  map<string, int64> counts = 3 [(buf.validate.field).map = {keys: {string: {max_bytes: 3}}, values: {int64: {[ship.v1.even]: true}}}];
  google.protobuf.Timestamp sent_at = 4 [(buf.validate.field).timestamp.lt_now = true];
  google.protobuf.Duration grace = 5 [(buf.validate.field).duration = {gt: {nanos: 5}, lte: {seconds: 60}}];
  string gateway = 6 [(buf.validate.field).string.host_and_port = true];
  bytes seal = 7 [(buf.validate.field).bytes.prefix = "\\x99a"];
  string dock = 8 [(buf.validate.field).cel_expression = "this.startsWith('D') ? '' : 'a dock starts with D'"];
  string locker = 9;
  google.protobuf.Any extra = 10 [(buf.validate.field).any.not_in = "x/google.protobuf.Duration"];
  google.protobuf.FieldMask mask = 11 [(buf.validate.field).field_mask.in = "parcels"];
  Parcel spare = 12 [(buf.validate.field).ignore = IGNORE_ALWAYS];
}
message Parcel {
  float kg = 1 [(buf.validate.field).float = {gt: 0, lte: 99.9}];
  oneof label { option (buf.validate.oneof).required = true; string text = 2; uint32 code = 3; }
}
extend buf.validate.Int64Rules {
  bool even = 1001 [(buf.validate.predefined).cel = {id: "even", message: "must be even", expression: "!rule || this % 2 == 0"}];
}
`;
const parcel = (kg) => ({ kg, code: 1 });

/** Each payload with the text under its squiggles. */
const SHIPMENTS = [
  [{}],
  [{ parcels: [parcel(30), parcel(0.5)], counts: { a: "4" }, dock: "D1" }],
  [{ parcels: [parcel(31)] }, "{"],
  [{ parcels: [parcel(99.9)], isFreight: true }],
  [{ parcels: [parcel(1), parcel(0)] }, "0"],
  [{ parcels: [{ kg: 1 }] }, "{"],
  [{ parcels: [parcel(1), parcel(2), parcel(3)] }, '"parcels"'],
  [{ counts: { éé: "2", a: "9007199254740993" } }, '"éé"', '"9007199254740993"'],
  [{ sent_at: "2001-01-01T00:00:00Z", grace: "0.000000006s", gateway: "[::1]:80", seal: "mWFi" }],
  [{ sentAt: "2999-01-01T00:00:00Z" }, '"2999-01-01T00:00:00Z"'],
  [{ grace: "60.001s", gateway: "a:b", seal: "YWE=" }, '"60.001s"', '"a:b"', '"YWE="'],
  [{ dock: "x" }, '"x"'],
  [{ dock: "D", locker: "L" }, "{"],
  [{ extra: { "@type": "x/google.protobuf.Duration", value: "1s" } }, '"extra"'],
  [{ extra: { "@type": "x/ship.v1.Parcel", kg: -1 } }],
  [{ mask: "parcels.kg", spare: { kg: -1 } }],
  [{ mask: "dock" }, '"dock"'],
];

describe("with buf convert --validate as the judge", { tags: ["protoc"] }, async () => {
  const provided = [...validateFile.dependencies, validateFile].map(({ proto }) => proto);
  const files = {
    "a.proto": SHIPMENT,
    "in.binpb": toBinary(FileDescriptorSetSchema, create(FileDescriptorSetSchema, { file: provided })),
  };
  const checker = await checkerOf(SHIPMENT, ACCEPTS);
  test.each(SHIPMENTS.map(([payload, ...places]) => [JSON.stringify(payload), places]))(
    "%s",
    (text, places) =>
      withFolder(files, async (cwd) => {
        expect(
          protoc(["--descriptor_set_in=in.binpb", "-I.", "--include_imports", "-oset.binpb", "a.proto"], {
            cwd,
          }).stderr,
        ).toBe("");
        const args = [
          "convert",
          "set.binpb",
          "--type",
          "ship.v1.Shipment",
          "--validate",
          "--from",
          "-#format=json",
        ];
        const { status, stderr } = buf(args, { cwd, input: text });
        expect(stderr).toMatch(status === 0 ? /^$/ : /validation error/);
        const { rules, isComplete, diagnostics } = await checker.check(asFile(text));
        const errors = diagnostics.filter(({ severity }) => severity === "error");
        expect([rules.hold, isComplete, errors.map((found) => textAt(text, found))]).toEqual([
          status === 0,
          true,
          places,
        ]);
      }),
  );

  test("a sample holds", async () => {
    const sample = await checker.sample();
    expect([sample.diagnostics, (await checker.check(asFile(sample.value))).rules]).toEqual([
      [],
      { hold: true },
    ]);
  });

  test("a rule that is broken inside an Any is a warning", async () => {
    const { diagnostics } = await checker.check(
      asFile({ extra: { "@type": "x/ship.v1.Parcel", kg: -1, code: 1 } }),
    );
    expect(diagnostics).toMatchObject([{ severity: "warning", code: "broken-rule", path: "extra.kg" }]);
  });
});

const cel = (expression) => `(buf.validate.field).cel = {id: "mine", expression: "${expression}"}`;
const OTHER = "int32 n = 9 [(buf.validate.field).int32.lt = 5];";

async function made(files) {
  const model = must(await compileProto(sources(files)));
  return checkerForProto(model, model.inputs[0].messages[0]);
}

test.each([
  ["this.s +", /syntax error at character \d/],
  ["this.s != 0", /compares a string with a number/],
  ["true || nope(this)", /no function nope/],
  ["this.ss == 'a'", /Inner has no field "ss"/],
  ["[1].all(x, this.nope)", /no field "nope"/],
])("%s does not compile, is reported at its place, and stops no other rule", async (expression, reason) => {
  const text = ruleSource(`Inner f = 1 [${cel(expression)}]; ${OTHER}`);
  const { value: checker, diagnostics } = await made(text);
  expect(diagnostics.map((found) => [found.severity, textAt(text, found), found.message])).toEqual([
    ["error", `"${expression}"`, expect.stringMatching(reason)],
  ]);
  const reports = await Promise.all(
    [{}, { f: { s: "a" } }, { f: { s: "a" }, n: 5 }].map((one) => checker.check(asFile(one))),
  );
  expect(reports.map(({ rules, isComplete }) => [rules.hold, isComplete])).toEqual([
    [true, true],
    [undefined, false],
    [false, false],
  ]);
});

test.each(["10 / this > 1", "this.size() > 1", "this + 1"])(
  "%s fails when it runs, and is found",
  async (expression) => {
    const text = ruleSource(
      `optional int32 a = 2 [${cel("this < 9")}]; optional int32 f = 1 [${cel(expression)}]; ${OTHER}`,
    );
    const { rules, diagnostics } = await must(await made(text)).check(asFile({ a: 1, f: 0, n: 5 }));
    expect([rules, diagnostics.map(({ code, path }) => path ?? code)]).toEqual([
      { hold: false, broken: 1 },
      ["n", "f", "unusable-rule"],
    ]);
    expect(textAt(text, diagnostics[2])).toBe(`"${expression}"`);
  },
);

test.each([
  ["int32 f = 1 [(buf.validate.field).string.min_len = 5];", 1],
  ['string f = 1 [(buf.validate.field).string.pattern = "(?=a)"];', "a"],
  ["string f = 1 [(buf.validate.field).string.(elsewhere) = true];", "a"],
  ["string f = 1 [(validate.rules).string.maxlen = 5];", "a"],
  ['string f = 1 [(validate.rules).string.pattern = "(?=a)"];', "a"],
])("a rule that nothing checks makes incomplete only what reaches it: %s", async (body, f) => {
  const checker = await checkerOf(ruleSource(`${body} ${OTHER}`));
  const [without, reaching] = await Promise.all([{ n: 1 }, { f }].map((one) => checker.check(asFile(one))));
  expect([without.isComplete, reaching.isComplete, reaching.diagnostics]).toMatchObject([
    true,
    false,
    [{ code: "incomplete", path: "f" }],
  ]);
});

test("the former ways to ignore a rule still do", async () => {
  const rules = ["skipped: true", "ignore_empty: true", "ignore: IGNORE_IF_UNPOPULATED"];
  const fields = rules.map(
    (rule, index) =>
      `string f${index} = ${index + 1} [(buf.validate.field) = {${rule}, string: {min_len: 2}}];`,
  );
  const checker = await checkerOf(ruleSource(fields.join("")));
  expect((await checker.check(asFile({ f0: "a" }))).rules).toEqual({ hold: true });
  expect((await checker.check(asFile({ f1: "a", f2: "a" }))).rules).toEqual({ hold: false, broken: 2 });
});

test("beside a missing import, the other rules are still checked", async () => {
  const checker = await checkerOf(`${PROTO3}import "buf/validate/validate.proto"; import "x.proto";
    message M { X x = 1 [(buf.validate.field).required = true]; int32 n = 2 [${cel("this < 5")}]; }`);
  const reports = await Promise.all(
    [{}, { x: "A" }, { x: "A", n: 5 }].map((one) => checker.check(asFile(one))),
  );
  expect(reports.map(({ rules, isComplete }) => [rules.hold, isComplete])).toEqual([
    [false, true],
    [undefined, false],
    [false, false],
  ]);
});

test("rules are checked on the fields that protobuf takes", async () => {
  const checker = await checkerOf(
    ruleSource(`int32 n = 1 [${cel("this > 0 && this < 5")}]; bool is_on = 2;`),
  );
  const rulesOn = async (payload) => (await checker.check(asFile(payload))).rules;
  expect(await rulesOn({ n: 9, stray: 1 })).toEqual({ hold: false, broken: 1 });
  expect(await rulesOn({ n: 1, stray: 1 })).toEqual({ hold: true });
  expect(await rulesOn({ n: 9, isOn: "yes" })).toEqual({ hold: false, broken: 1 });
  // Without the value the field is zero, which would break the rule.
  expect(await rulesOn({ n: "many" })).toEqual({ reason: expect.any(String) });
});

test("a sample names the rule that it could not satisfy", async () => {
  const checker = await checkerOf(
    ruleSource('option (buf.validate.message).cel = {message: "never", expression: "false"};'),
  );
  expect((await checker.sample()).diagnostics).toMatchObject([
    { code: "sample-invalid", message: expect.stringMatching(/never$/) },
  ]);
});

test.each([
  { field: "float n = 1 [(buf.validate.field).float = { in: [4.56] }];", payload: '{"n": 4.56}', hold: true },
  { field: "float n = 1 [(buf.validate.field).float.gt = 0];", payload: '{"n": 1e-60}', hold: false },
  { field: "int32 n = 1 [(buf.validate.field).required = true];", payload: '{"n": -0}', hold: false },
])("a rule sees $payload as the wire holds it", async ({ field, payload, hold }) => {
  expect((await (await checkerOf(ruleSource(field))).check(asFile(payload))).rules.hold).toBe(hold);
});
