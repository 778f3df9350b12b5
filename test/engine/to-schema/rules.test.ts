import fc from "fast-check";
import { expect, test } from "vitest";
import { RULE_CASES, ruleSource } from "../../inputs/rule-cases.ts";
import { convert, PROTO3, textAt, validatorOf } from "../../support/engine.ts";

// The conformance suite holds this table to protovalidate itself.
test.each(RULE_CASES)("$body", async ({ body, passing, failing }) => {
  const validate = await validatorOf(ruleSource(body));
  expect([
    passing.filter((payload) => !validate(payload)),
    failing.filter((payload) => validate(payload)),
  ]).toEqual([[], []]);
});

test("protoc-gen-validate's own spellings", async () => {
  const validate = await validatorOf(`${PROTO3}import "validate/validate.proto";
    message M {
      string a = 1 [(validate.rules).string = {min_len: 2, ignore_empty: true}];
      Inner b = 2 [(validate.rules).message = {required: true, skip: true}];
      Off c = 3;
      oneof o { option (validate.required) = true; bool d = 4; bool e = 5; }
    }
    message Inner { int32 n = 1 [(validate.rules).int32.gt = 0]; }
    message Off { option (validate.disabled) = true; int32 n = 1 [(validate.rules).int32.gt = 0]; }`);
  const sound = { a: "", b: {}, c: {}, d: false };
  const payloads = [sound, { ...sound, a: "x" }, { d: true }, { b: {} }];
  expect(payloads.map((payload) => validate(payload))).toEqual([true, false, false, false]);
});

test("a quoted decimal gets the verdict of the same bare number", { tags: ["slow"] }, async () => {
  const number = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.integer({ min: -3000, max: 3000 }).map((n) => n / 1000),
    fc.constantFrom(1e-5, -120.5, 1e15),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom("gt", "gte", "not_in"),
      fc.constantFrom("lt", "lte", "in"),
      number,
      number,
      fc.array(number, { minLength: 20 }),
      async (first, second, a, b, probes) => {
        const validate = await validatorOf(
          ruleSource(
            `optional double f = 1 [(buf.validate.field).double = {${first}: ${a}, ${second}: ${b}}];`,
          ),
          "lenient_scalars",
        );
        for (const f of [a, b, 0, ...probes]) {
          for (const quoted of [`${f}`, f.toFixed(7)])
            expect(validate({ f: quoted }), quoted).toBe(validate({ f }));
        }
      },
    ),
    { seed: 1, numRuns: 100 },
  );
});

test("field_behavior gives required, readOnly and writeOnly", async () => {
  const fields = ["REQUIRED", "OUTPUT_ONLY", "INPUT_ONLY"].map(
    (name, index) => `int32 f${index} = ${index + 1} [(google.api.field_behavior) = ${name}];`,
  );
  const { texts } = await convert(
    `${PROTO3}import "google/api/field_behavior.proto"; message M { ${fields.join("")} }`,
  );
  expect(JSON.parse(texts["M.json"])).toMatchObject({
    required: ["f0"],
    properties: { f1: { readOnly: true }, f2: { writeOnly: true } },
  });
});

test.each([
  ['string f = 1 [(buf.validate.field).cel = {expression: "true"}];', "note", "cel"],
  ['option (buf.validate.message).cel = {expression: "true"};', "note", "cel"],
  ["google.protobuf.Duration f = 1 [(buf.validate.field).duration.gt = {seconds: 1}];", "note", "gt"],
  ["string f = 1 [(buf.validate.field).string.max_bytes = 5];", "note", "max_bytes"],
  ["string f = 1 [(buf.validate.field).string.min_lem = 5];", "warning", "min_lem"],
  ["int32 f = 1 [(buf.validate.field).string.min_len = 5];", "warning", "string"],
  ['string f = 1 [(buf.validate.field).string.pattern = "(?=a)"];', "warning", "pattern"],
])("a rule that is not checked says so at its place: %s", async (body, severity, name) => {
  const text = ruleSource(body);
  expect((await convert(text)).diagnostics.map((found) => [found.severity, textAt(text, found)])).toEqual([
    [severity, name],
  ]);
});
