import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkerForSchema, LIMITS, looksLikeLines, positionFinder } from "../../../src/engine/index.ts";
import { readPlain } from "../../../src/engine/payload/records/plain-reader.ts";
import { ACCEPTS, asFile, checkerOf, must, PROTO3, protoFor } from "../../support/engine.ts";

const PATH = "payload.json";
const item = (rule = "") => `
message Item {
  string user_name = 1;
  int64 big = 2;
  int32 count = 3 ${rule};
  repeated Item items = 4;
  google.protobuf.Any packed = 5;
  oneof choice { string left = 6; string right = 7; }
}`;
const HEAD = `${PROTO3}import "google/protobuf/any.proto";`;
const PLAIN = HEAD + item();
const RULED = `${HEAD}import "buf/validate/validate.proto";${item("[(buf.validate.field).cel = { id: 'odd', expression: 'this != 7' }]")}`;
const LEGACY = `${PROTO3}import "validate/validate.proto";
message Item { string user_name = 1 [(validate.rules).string.len_bytes = 1]; int64 big = 2; int32 count = 3; }`;
const SCHEMA = {
  type: "object",
  properties: {
    user_name: { type: "string" },
    big: { type: "integer" },
    count: { type: "integer", maximum: 6 },
    items: { type: "array", items: { $ref: "#" } },
    left: { $ref: "https://example.com/absent.json" },
  },
};

async function schemaChecker(schema) {
  const { input, output } = await protoFor(schema);
  return must(await checkerForSchema(input, output));
}

/** One entry for each place, since only a whole text has the repeats of a reading warning folded. */
function placed(findings, text, firstLine = 1) {
  const find = positionFinder(text);
  return findings.flatMap(({ code, severity, message, path, record, span, repeats = [] }) =>
    [{ span }, ...(code === "incomplete" ? [] : repeats)].map((place) => {
      const { line, column } = find(place.span?.start ?? 0);
      return `${line + firstLine - 1}:${column} ${severity} ${code} record ${record} at ${path}: ${message}`;
    }),
  );
}

async function inPieces(checker, text, size, each = false) {
  const findings = [];
  const onFindings = (found, passage) => findings.push(...placed(found, passage.text ?? "", passage.line));
  const lines = checker.lines(PATH, { each, onRecord() {}, onFindings });
  for (let at = 0; at < text.length; at += size) await lines.add(text.slice(at, at + size));
  return { ...(await lines.end()), diagnostics: findings.sort() };
}

async function whole(checker, text, each = false) {
  const report = await checker.check(asFile(text, PATH), { each });
  return { ...report, diagnostics: placed(report.diagnostics, text).sort() };
}

const SOUND = [
  '"user_name":"a"',
  '"user_name" : "say \\"x\\": 1"',
  '"user_name":"a\\\\"',
  '"user_name":"\u2028é😀"',
  '"big":"12"',
  '"big":5',
  '"count":1',
  '"count"\t:2',
  '"\\u0063ount":3',
];
const SUSPECT = [
  '"big":9007199254740993',
  '"big":9223372036854775807',
  '"other":[-9007199254740993]',
  '"other":1e999',
  '"other":{"a\\\\":1,"a\\\\":2}',
  '"__proto__":1',
  '"userName":"a"',
  '"user_nam":"a"',
  '"user_name":":"',
  '"user_name":"\\ud800"',
  '"count":7',
  '"count":"x"',
  '"count":null',
  '"count":/* c */1',
  '"left":"a"',
  '"left":"a","right":"b"',
  '"packed":{"@type":"x/Absent"}',
  '"packed":{"@type":"x/Item","count":7}',
  '"$schema":"s"',
];
const { object } = fc.letrec((tie) => ({
  object: fc.array(tie("member"), { maxLength: 3 }).map((members) => `{${members}}`),
  member: fc.oneof(
    { maxDepth: 3 },
    { weight: 5, arbitrary: fc.constantFrom(...SOUND) },
    { weight: 2, arbitrary: fc.constantFrom(...SUSPECT) },
    { weight: 1, arbitrary: fc.array(tie("object"), { maxLength: 2 }).map((items) => `"items":[${items}]`) },
  ),
}));
const linesOf = (...odd) =>
  fc
    .array(fc.tuple(object, fc.option(fc.constantFrom(...odd), { freq: 2 })), { minLength: 2, maxLength: 4 })
    .map((pairs) => pairs.flatMap(([line, extra]) => (extra === null ? [line] : [line, extra])).join("\n"));
const texts = fc.oneof(
  linesOf("", "  ", '{"count":1,"count":2,"big', '{"count" 1}', "oops"),
  linesOf("", "// note", '{"count":1,}', '[{"count":7},{}]', '{\n  "items": [\n    {"count":"x"}\n  ]\n}'),
);

describe("records in pieces get the report of the whole text", () => {
  test.each([
    ["an open schema", () => checkerOf(PLAIN)],
    ["what protobuf accepts", () => checkerOf(PLAIN, ACCEPTS)],
    ["rules", () => checkerOf(RULED)],
    ["protoc-gen-validate's rules", () => checkerOf(LEGACY)],
    ["a target with a root key", () => checkerOf(PLAIN, "target=editor")],
    ["a JSON Schema", () => schemaChecker(SCHEMA)],
  ])("under %s", async (_, make) => {
    const checker = await make();
    // Alone in a record, no other finding brings a member to light.
    const singles = ["", ...SUSPECT].map((member) => `{${member}}`).join("\n");
    expect(await inPieces(checker, singles, 64)).toEqual(await whole(checker, singles));
    const ends = fc.constantFrom("\n", "\r\n", "\r");
    await fc.assert(
      fc.asyncProperty(
        texts,
        ends,
        fc.integer({ min: 1, max: 90 }),
        fc.boolean(),
        async (text, end, size, each) => {
          expect(await inPieces(checker, text.replaceAll("\n", end), size, each)).toEqual(
            await whole(checker, text, each),
          );
        },
      ),
      { seed: 14, numRuns: Number(process.env.FUZZ_RUNS ?? 300) },
    );
  });
});

test.each(SOUND)("{%s} is read without positions", (member) => {
  expect(readPlain(`{${member}}`)).toEqual(JSON.parse(`{${member}}`));
});

test.each([
  ["too-large", () => `{"user_name":"${"a".repeat(LIMITS.sourceBytes)}"}`],
  ["too-deep", () => `{"other":${"[".repeat(600)}${"]".repeat(600)}}`],
])("a record that is %s costs no other its verdict", async (code, record) => {
  const report = await inPieces(await schemaChecker({ type: "object" }), `{}\n${record()}\n{}\n`, 1 << 16);
  expect(report).toMatchObject({ count: 3, validCount: 2, isValid: false });
  expect(report.diagnostics).toEqual([expect.stringMatching(`^2:\\d+ error ${code} record 2`)]);
});

test("a duplicate key on a broken line is not laid at the next record", async () => {
  const report = await whole(await checkerOf(PLAIN), '{}\n{"count":1,"count":2,"big\n{}');
  expect(report.diagnostics).toEqual([expect.stringContaining("syntax record 2")]);
});

test.each([
  ['{"a":1}\n\n{"a":2}\n{"a', true],
  ["[1]\r[2]\r", true],
  ['{}\n{"cut\n{}\n{}\n', true],
  ['{"a":1}', false],
  ["[\n{},\n{},\n{},\n", false],
  ["[\n{}\n,\n{}\n,\n{}\n", false],
  ["{}\n---\n{}\n---\n{}\n", false],
])("%j starts JSON Lines: %s", (start, expected) => expect(looksLikeLines(start)).toBe(expected));
