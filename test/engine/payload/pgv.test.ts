import { describe, expect, test } from "vitest";
import { ACCEPTS, asFile, checkerOf, convert, validatorOf } from "../../support/engine.ts";
import { readCase } from "../../support/files.ts";

const IMPORTS = ["any", "duration", "timestamp", "wrappers"].map(
  (name) => `import "google/protobuf/${name}.proto";`,
);
const source = (body, syntax = "proto3") =>
  `syntax = "${syntax}"; package p; import "validate/validate.proto"; import "buf/validate/validate.proto"; ${IMPORTS.join(" ")}
  message M { ${body} }
  message Inner { optional string s = 1 [(validate.rules).string.min_len = 1]; }`;
const field = (type, rules) => `${type} f = 1 [(validate.rules) = { ${rules} }];`;
const inHours = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString();

/** Checks the rules' verdict on each payload, and that no schema rejects one that passes. */
async function expectVerdicts(text, { passing, failing }) {
  const checker = await checkerOf(text, ACCEPTS);
  const validate = await validatorOf(text, ACCEPTS);
  for (const payload of [...passing, ...failing]) {
    const { rules, isComplete } = await checker.check(asFile(payload));
    expect({ hold: rules.hold, isComplete }, JSON.stringify(payload)).toEqual({
      hold: passing.includes(payload),
      isComplete: true,
    });
  }
  expect(passing.filter((payload) => !validate(payload))).toEqual([]);
}

test.each([
  { folder: "pgv-meaning", proto: "gate.proto", words: 'oneof key: one of "pin" or "badge" must be set' },
  { folder: "pgv-time-rules", proto: "probe.proto", words: "must be greater than 0s" },
])("$folder: good.json is valid and bad.json is not", async ({ folder, proto, words }) => {
  const checker = await checkerOf(readCase(`to-schema/${folder}/${proto}`));
  expect(await checker.check(asFile(readCase(`to-schema/${folder}/good.json`)))).toMatchObject({
    isValid: true,
    isComplete: true,
    rules: { hold: true },
    diagnostics: [],
  });
  expect(await checker.check(asFile(readCase(`to-schema/${folder}/bad.json`)))).toMatchObject({
    isComplete: true,
    rules: { hold: false, broken: 1 },
    diagnostics: [{ severity: "error", message: words }],
  });
});

// The verdicts are those of Go 1.26's net, net/mail and net/url, which protoc-gen-validate's code calls.
test.each([
  {
    rule: "email",
    passing: ["John Smith <foo@bar.com>", '"a b"@x.y', "a@localhost", "é@x.y (me)"],
    failing: ["", "a@", "a..b@x.y", "a@x_y.z", "John foo@bar.com", `${"a".repeat(65)}@x.y`],
  },
  { rule: "hostname", passing: ["example.com.", "1.2.3.4", "a.9"], failing: ["", "a..b", "-a", "a_b"] },
  {
    rule: "ip",
    passing: ["::", "::ffff:1.2.3.4", "1::8"],
    failing: ["fe80::1%eth0", "01.2.3.4", "1:2:3:4::5:6:7:8"],
  },
  { rule: "address", passing: ["999.1.1.1", "::1"], failing: ["a b"] },
  {
    rule: "uri",
    passing: ["http://example.com/a b?%", "mailto:a@b", "https://é.example/é", "http://[::1]:8/"],
    failing: ["", "/a", "http://a b/", "http://a/%zz", "http://a:b/", "http://[x]/"],
  },
  { rule: "uri_ref", passing: ["", "a/b:c", "a b"], failing: [":a", "%", "a\n"] },
])("string.$rule has Go's meaning", ({ rule, passing, failing }) =>
  expectVerdicts(source(field("string", `string { ${rule}: true }`)), {
    passing: passing.map((f) => ({ f })),
    failing: failing.map((f) => ({ f })),
  }),
);

test.each([
  { body: field("optional Inner", "message { required: true }"), passing: [{}], failing: [{ f: { s: "" } }] },
  { body: field("Inner", "message { required: true }"), passing: [{ f: {} }], failing: [{}, { f: null }] },
  {
    body: `oneof o { ${field("google.protobuf.Duration", "duration { required: true gt {} }")} bool g = 2; }`,
    passing: [{}, { g: true }, { f: "0.000000001s" }],
    failing: [{ f: "0s" }],
  },
  {
    body: field("google.protobuf.StringValue", "string { min_len: 2 ignore_empty: true }"),
    passing: [{}, { f: "" }, { f: "😀😀" }],
    failing: [{ f: "😀" }],
  },
  {
    body: field("double", "double { gt: 0 }"),
    passing: [{ f: "NaN" }, { f: "Infinity" }],
    failing: [{}, { f: -1 }],
  },
  { body: field("float", "float { lte: 0.1 }"), passing: [{ f: 0.1 }], failing: [{ f: 0.10001 }] },
  {
    body: field("uint64", "uint64 { lt: 9007199254740993 }"),
    passing: [{ f: "9007199254740992" }],
    failing: [{ f: "9007199254740993" }],
  },
  {
    body: field("repeated int64", "repeated { unique: true }"),
    passing: [{ f: [1, "2"] }],
    failing: [{ f: [1, "1"] }],
  },
  {
    body: field("bytes", 'bytes { prefix: "\\xff" pattern: "b$" }'),
    passing: [{ f: "/2I=" }, { f: "_2I" }],
    failing: [{}, { f: "/2E=" }, { f: "YWI=" }],
  },
  {
    body: field("google.protobuf.Timestamp", "timestamp { lt_now: true within { seconds: 7200 } }"),
    passing: [{}, { f: inHours(-1) }],
    failing: [{ f: inHours(1) }, { f: inHours(-3) }],
  },
  {
    body: field("google.protobuf.Timestamp", "timestamp { gt { seconds: 3600 } }"),
    passing: [{ f: "1970-01-01T01:00:00.000000001Z" }],
    failing: [{ f: "1970-01-01T02:00:00+01:00" }],
  },
  {
    body: field("map<int32, Inner>", "map { keys { int32 { gt: 0 } } values { message { skip: true } } }"),
    passing: [{ f: { 1: { s: "" } } }],
    failing: [{ f: { 0: {} } }],
  },
  {
    body: "string user_name = 1 [(validate.rules).string.max_len = 3]; google.protobuf.Any any = 2;",
    passing: [{ userName: "abc", any: { "@type": "x/p.Inner" } }],
    failing: [{ userName: "abcd" }, { any: { "@type": "x/p.Inner", s: "" } }],
  },
])("$body", ({ body, ...payloads }) => expectVerdicts(source(body), payloads));

test("in proto2 an unset field is checked as its default, since the generated code calls its getter", () =>
  expectVerdicts(
    source(
      "optional int32 a = 1 [(validate.rules).int32.gt = 0]; optional int32 b = 2 [default = 5, (validate.rules).int32.gt = 0];",
      "proto2",
    ),
    { passing: [{ a: 1 }], failing: [{ b: 1 }, { a: 1, b: 0 }] },
  ));

describe("beside buf.validate", () => {
  const BOTH = "string f = 1 [(validate.rules).string.min_len = 2, (buf.validate.field).string.max_len = 3];";

  test("both families hold on one field", async () => {
    const payloads = { passing: [{ f: "ab" }], failing: [{ f: "a" }, { f: "abcd" }] };
    await expectVerdicts(source(BOTH), payloads);
    const validate = await validatorOf(source(BOTH));
    expect(payloads.failing.filter((payload) => validate(payload))).toEqual([]);
  });

  test("a switch of one family leaves the other on", async () => {
    await expectVerdicts(source(`option (validate.disabled) = true; ${BOTH}`), {
      passing: [{ f: "a" }],
      failing: [{ f: "abcd" }],
    });
    const ignored = BOTH.replace("];", ", (buf.validate.field).ignore = IGNORE_ALWAYS];");
    await expectVerdicts(source(ignored), { passing: [{ f: "abcd" }], failing: [{ f: "a" }] });
  });

  test("a rule that both state is written once, and found once", async () => {
    const once = "repeated string f = 1 [(buf.validate.field).repeated.items.string.min_len = 2];";
    const twice = once.replace("];", ", (validate.rules).repeated.items.string.min_len = 2];");
    expect((await convert(source(twice))).texts).toEqual((await convert(source(once))).texts);
    const { diagnostics } = await (await checkerOf(source(twice))).check(asFile({ f: ["a"] }));
    expect(diagnostics).toHaveLength(1);
  });
});
