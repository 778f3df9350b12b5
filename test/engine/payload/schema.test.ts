import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { checkerForSchema, toProto } from "../../../src/engine/index.ts";
import { createAjv } from "../../../src/engine/payload/schema/ajv.ts";
import { ENOUGH_ERRORS } from "../../../src/engine/payload/schema/ajv-patches.ts";
import { asFile, checkerOf, codesOf, must, PROTO3 } from "../../support/engine.ts";
import { ROOT } from "../../support/files.ts";

const object = (properties, rest = {}) => ({ type: "object", properties, ...rest });

async function check(schema, payload, { name, each } = {}) {
  const input = { schema: asFile(schema, "s.json"), options: { input: "schema" } };
  const checker = must(await checkerForSchema(input, must(await toProto(input)), name));
  return checker.check(asFile(payload), { each });
}

describe("each patch to Ajv applies", () => {
  const ajv = (schemaAt = undefined) => createAjv({ schemaAt, evaluatorAt() {}, onOverflow() {} });

  test("its version is pinned", () => {
    expect(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).dependencies.ajv).toMatch(/^\d/);
  });

  test.each(["anyOf", "oneOf"])("%s marks where its branches' errors start", (keyword) => {
    const validate = ajv().compile({ [keyword]: [{ minimum: 5, multipleOf: 2 }, { type: "string" }] });
    expect([validate(1), validate.errors.at(-1).params.marks]).toEqual([false, [0, 2, 3]]);
  });

  test("contains keeps no errors of its items", () => {
    const validate = ajv().compile({ contains: { type: "string" } });
    expect([validate([1, 2]), validate.errors.length, validate([1, "a"])]).toEqual([false, 1, true]);
  });

  const wide = { anyOf: Array.from({ length: 100 }, (_, index) => ({ const: `${index}` })) };
  const list = Array(500).fill(1);
  const keyed = Object.fromEntries(list.map((value, index) => [`k${index}`, value]));
  const tree = (depth) => (depth > 0 ? { a: tree(depth - 1), b: tree(depth - 1) } : {});
  test.each([
    ["items", { items: wide }, list],
    ["items of items", { items: { items: wide } }, [list, list, list]],
    ["additionalProperties", { additionalProperties: wide }, keyed],
    ["patternProperties", { patternProperties: { k: wide } }, keyed],
    ["propertyNames", { propertyNames: wide }, keyed],
    ["properties", { ...wide, properties: { a: { $ref: "#" }, b: { $ref: "#" } } }, tree(9)],
  ])("%s stops gathering errors when it has enough", (_, schema, value) => {
    const validate = ajv(() => schema).compile(schema);
    expect(validate(value)).toBe(false);
    expect(validate.errors.length).toBeLessThan(3 * ENOUGH_ERRORS);
  });

  test("a branch with enough errors does not cut the next one short", () => {
    const validate = ajv().compile({ anyOf: [{ items: wide }, { items: { type: "number" } }] });
    expect([validate(list), validate([...list, "a"])]).toEqual([true, false]);
  });

  test("a reference is compiled when a value first reaches it", () => {
    const schemaAt = vi.fn(() => ({ type: "string" }));
    const validate = ajv(schemaAt).compile({ properties: { a: { $ref: "s1" }, b: { $ref: "s2" } } });
    expect([validate({ a: 1 }), validate({ a: "x" })]).toEqual([false, true]);
    expect(schemaAt.mock.calls).toEqual([["s1"]]);
  });

  test("a failing $ref copies no earlier errors", () => {
    const validate = ajv(() => ({ type: "string" })).compile({ items: { $ref: "s" } });
    // The first call compiles what is referred to.
    validate([1]);
    const concat = vi.spyOn(Array.prototype, "concat");
    validate([1, "a", 2, 3]);
    const copies = concat.mock.calls.length;
    concat.mockRestore();
    expect([copies, validate.errors.map(({ instancePath }) => instancePath)]).toEqual([
      0,
      ["/0", "/2", "/3"],
    ]);
  });
});

test.each(
  [
    [{ const: "x ? a : vErrors.concat(a);" }, "x ? a : vErrors.concat(a);", "x"],
    [{ items: { contains: { const: 1 } } }, [[1], [1]], [[1], []]],
    [
      { uniqueItems: true },
      [{ valueOf: 1 }, { valueOf: 2 }],
      [
        { constructor: { a: 1 }, b: 1 },
        { b: 1, constructor: { a: 1 } },
      ],
    ],
    [{ items: { type: "string" }, uniqueItems: true }, ["__proto__"], ["__proto__", "__proto__"]],
    [{ enum: [{ toString: "a" }] }, { toString: "a" }, { toString: "b" }],
    [{ pattern: "^\\p{L}+\\-$" }, "é-", "1-"],
    [{ pattern: "\\A[a-z]+\\z" }, "abc", "Aabcz"],
    [{ contains: { type: "string" }, unevaluatedItems: false }, ["a"], ["a", 1]],
    [
      {
        properties: { b: {} },
        dependentSchemas: { c: { properties: { c: {} } } },
        unevaluatedProperties: false,
      },
      { b: 1 },
      { constructor: 1 },
    ],
    [{ items: [{ type: "string" }], unevaluatedItems: { type: "integer" } }, ["a", 1], ["a", "b"]],
    [{ multipleOf: 0.1 }, 0.3, 0.35],
    [{ multipleOf: 1e-10 }, 3e-10, 3.5e-10],
    [{ anyOf: [{ enum: [] }, { type: "string" }] }, "a", 1],
    [{ $ref: "http://json-schema.org/draft-07/schema#" }, { type: "string" }, { type: 1 }],
    [{ $ref: "https://json-schema.org/draft-04/schema#/definitions/positiveInteger" }, 1, -1],
    [{ type: "string", examples: [{ $id: "a" }, { $id: "a", b: 1 }] }, "a", 1],
    [{ type: "string", enum: ["x"], nullable: true }, null, "y"],
    [{ format: "byte" }, "QUJD".repeat(1_500_000), "QUJ"],
    [{ if: { properties: { b: { const: 1 } } }, unevaluatedProperties: false }, { b: 1 }, { b: 2 }],
  ].map(([a, good, bad]) => ({ a, good, bad })),
)("$a takes one value and not another", async ({ a, good, bad }) => {
  const reports = await Promise.all([good, bad].map((value) => check(object({ a }), { a: value })));
  expect(reports.map(({ isValid, isComplete }) => [isValid, isComplete])).toEqual([
    [true, true],
    [false, true],
  ]);
});

const ABSENT = { $ref: "absent.json" };

test.each(
  [
    [ABSENT, undefined, true],
    [ABSENT, 1, false],
    [{ items: ABSENT }, [], true],
    [{ anyOf: [ABSENT, { type: "string" }] }, "a", true],
    [{ anyOf: [ABSENT, { type: "string" }] }, 1, false],
    [{ oneOf: [ABSENT, { $ref: "other.json" }] }, 1, false],
    [{ not: ABSENT }, 1, false],
    [{ allOf: [ABSENT], unevaluatedProperties: false }, { b: 1 }, false],
    [{ if: ABSENT, else: true, ...JSON.parse('{"then": false}') }, 1, false],
    [{ pattern: "^(?:[A-Z]{4})*$" }, "QUJD".repeat(4_000_000), false],
  ].map(([a, value, isComplete]) => ({ a, value, isComplete })),
)("under $a, completeness is $isComplete", async ({ a, value, isComplete }) => {
  const report = await check(object({ a }), { a: value });
  const named = report.diagnostics.filter(({ code }) => code === "incomplete").map(({ path }) => path);
  expect([report.isValid, report.isComplete, [...new Set(named)]]).toEqual([
    true,
    isComplete,
    isComplete ? [] : ["a"],
  ]);
});

describe("the subject", () => {
  const ORDER = object({
    lines: { type: "array", items: object({ quantity: { type: "integer", minimum: 1 } }) },
    to: object({ "zip code": { type: "string" } }),
  });

  test("findings carry their path and record, and records are counted", async () => {
    const text =
      '{"lines": [{}, {}, {"quantity": 0}]}\n{}\n{"to": {"zip code": 1}}\n{"to": {}, "to": {}}\n{"to": {}, "to": {}}';
    const { count, validCount, diagnostics } = await check(ORDER, text);
    expect([
      count,
      validCount,
      diagnostics.map(({ record, path, code }) => `${record} ${path} ${code}`),
    ]).toEqual([
      5,
      3,
      [
        "1 lines[2].quantity invalid-value",
        '3 to["zip code"] invalid-value',
        "4 to duplicate-key",
        "5 to duplicate-key",
      ],
    ]);
  });

  test("a record that is cut off costs no other its verdict", async () => {
    const { count, validCount, diagnostics } = await check(ORDER, '{"lines": 1}\n{"lines":\n{}\n');
    expect([count, validCount, diagnostics.map(({ record, code }) => `${record} ${code}`)]).toEqual([
      3,
      1,
      ["1 invalid-value", "2 syntax"],
    ]);
  });

  test("a list stays invalid, and its items can be checked as records", async () => {
    const list = [{}, { lines: 1 }];
    expect(await check(ORDER, list)).toMatchObject({ isValid: false, count: 1, isListOfRecords: true });
    expect(await check(ORDER, list, { each: true })).toMatchObject({
      count: 2,
      validCount: 1,
      diagnostics: [{ record: 2, path: "lines" }],
    });
  });

  test("a nested message can be chosen, and is suggested", async () => {
    expect(await check(ORDER, { quantity: 0 })).toMatchObject({
      subject: "s.json",
      betterFit: "S.Line",
      isValid: true,
    });
    expect(await check(ORDER, { quantity: 0 }, { name: "S.Line" })).toMatchObject({
      subject: "S.Line",
      isValid: false,
      protobuf: { parses: true },
    });
  });

  test("one stray key suggests no other message", async () => {
    const checker = await checkerOf(
      `${PROTO3}message A { int32 a = 1; int32 b = 2; } message B { int32 c = 1; int32 d = 2; }`,
    );
    const fits = await Promise.all(
      [
        { a: 1, b: 1, c: 1 },
        { c: 1, d: 1 },
      ].map((one) => checker.check(asFile(one))),
    );
    expect(fits.map(({ betterFit }) => betterFit)).toEqual([undefined, "B"]);
  });
});

test.each([
  ["billing/address.json", ["address.json"], ["loose-ref"]],
  ["address.json", ["defs/address.json"], ["loose-ref"]],
  ["https://example.com/v1/address.json", ["x/address.json"], ["loose-ref"]],
  ["./a/../my%20address.json", ["my address.json"], []],
  ["address.json", ["a/address.json", "b/address.json"], ["unreachable-ref"]],
  ["billing/address.json", ["shipping/address.json"], ["unreachable-ref"]],
  ["../address.json", ["../address.json", "address.json"], []],
])("a $ref to %s among %j", async ($ref, paths, codes) => {
  const others = paths.map((path, index) => asFile({ type: index === 0 ? "boolean" : "string" }, path));
  const result = await toProto({ schema: asFile(object({ a: { $ref } }), "main.json"), others });
  expect([codesOf(result), must(result).text().includes("bool a")]).toEqual([
    codes,
    codes[0] !== "unreachable-ref",
  ]);
});

test.each([
  ["../t.json", { $ref: "../t.json" }],
  ["sub/t.json", { $id: "sub/a.json", allOf: [{ $ref: "t.json" }] }],
])("%s is not taken for the t.json beside the schema", async (path, a) => {
  const others = [asFile({ $id: "t.json", type: "string" }, "t.json"), asFile({ type: "boolean" }, path)];
  const schema = asFile(object({ a, b: { $ref: "t.json" } }), "main.json");
  expect(must(await toProto({ schema, others })).text()).toMatch(/bool a.*\n.*string b/);
});

test("a keyword that the schema's draft passes over gets a note", async () => {
  const schema = asFile(
    object({}, { $schema: "http://json-schema.org/draft-07/schema#", dependentRequired: {} }),
  );
  expect(codesOf(await checkerForSchema({ schema }, must(await toProto({ schema }))))).toEqual([
    "ignored-keyword",
  ]);
});

test.each([
  ["200 errors", { items: { type: "string" } }, Array(200).fill(1), false],
  ["201 errors", { items: { type: "string" } }, Array(201).fill(1), true],
  [
    "few errors with many alternatives",
    { items: { anyOf: Array(500).fill({ type: "string" }) } },
    Array(9).fill(1),
    true,
  ],
  ["many unchecked keys", { items: object({ name: {} }) }, Array(150).fill({ nmae: 1 }), true],
])("a list of findings says when it is cut short: %s", async (_, list, items, isCut) => {
  const report = await check(object({ list }), { list: items });
  expect(codesOf(report).includes("more-findings")).toBe(isCut);
});

test.each([
  ["a header", 'export of today\n{"n":1}\n{"n":"x"}', 3, 1],
  ["a first record cut off", '":1}\n{"n":1}\n{"n":"x"}', 3, 1],
  ["null first", 'null\n{"n":1}\n{"n":"x"}', 3, 2],
  ["numbers", "1\n2\n3", 3, 3],
  ["a deep record", `{"n":1}\n${'{"a":'.repeat(600)}1${"}".repeat(600)}\n{"n":"x"}`, 3, 1],
  ["indented records, one cut", ' {"n":1}\n {"n":\n {"n":2}\n {"n":3}', 4, 3],
  ["lists, one cut", "[1]\n[1,\n[2]\n[3]", 4, 3],
  ["a YAML string, which is one value", "some words\nand more", 1, 1],
  ["an object that lacks commas, which is none", '{\n"a": "x"\n"b": "y"\n"c": "z"\n}', 0, 0],
  ["a list that lacks commas, which is none", '[\n  {"n":1}\n  {"n":2}\n  {"n":3}\n]', 0, 0],
])("each line has its own verdict: %s", async (_, text, count, validCount) => {
  const report = await check({ properties: { n: { type: "integer" } } }, text);
  expect(report).toMatchObject({ count, validCount });
});

test.each([
  ["iri", "https://bücher.example/größe?q=名", "größe"],
  ["iri-reference", "/größe#名", "a b"],
  ["idn-email", "名前@bücher.example", "a b"],
  ["idn-hostname", "bücher.example", "-ü-.example"],
])("the format %s is checked", async (format, good, bad) => {
  const verdict = async (a) => (await check(object({ a: { format } }), { a })).isValid;
  expect([await verdict(good), await verdict(bad)]).toEqual([true, false]);
});

test("a keyword of draft 03 makes a verdict incomplete where the payload reaches it", async () => {
  const schema = object({ a: { divisibleBy: 5 } }, { $schema: "http://json-schema.org/draft-03/schema#" });
  expect([(await check(schema, { a: 3 })).isComplete, (await check(schema, {})).isComplete]).toEqual([
    false,
    true,
  ]);
});

test("a pattern in Go's syntax gets a sample", async () => {
  const schema = object({ a: { type: "string", pattern: "^[[:upper:]]{3}$" } }, { required: ["a"] });
  const input = { schema: asFile(schema, "s.json") };
  const checker = must(await checkerForSchema(input, must(await toProto(input))));
  expect(JSON.parse(must(await checker.sample())).a).toMatch(/^[A-Z]{3}$/);
});
