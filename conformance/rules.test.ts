import { fromJson } from "@bufbuild/protobuf";
import { createValidator } from "@bufbuild/protovalidate";
import { describe, expect, test } from "vitest";
import { compileProto, toSchemas } from "../src/engine/index.ts";
import { RULE_CASES, ruleSource } from "../test/inputs/rule-cases.ts";
import { descriptorSet, protocRegistry } from "../test/judges/protoc.ts";
import {
  ACCEPTS,
  asFile,
  checkerOf,
  convert,
  must,
  PRINTS,
  protoFor,
  textsOf,
  validatorOf,
} from "../test/support/engine.ts";
import { hasCorpus, ifCorpus, inCorpus } from "./corpora.ts";

const INCLUDES = [inCorpus("protovalidate")];
const FILES = Object.fromEntries(
  RULE_CASES.map(({ body }, index) => [`r${index}.proto`, ruleSource(body, `r${index}`)]),
);
const REGISTRY = await ifCorpus("protovalidate", () => protocRegistry(FILES, INCLUDES));

function judge(registry, typeName, payload) {
  const type = registry.getMessage(typeName);
  const { kind, error } = createValidator({ registry }).validate(type, fromJson(type, payload, { registry }));
  if (kind === "error") throw error;
  return kind === "valid";
}

describe.skipIf(!hasCorpus("protovalidate"))("with protovalidate as the judge", () => {
  test.each(RULE_CASES.map((item, index) => ({ ...item, index })))(
    "$body",
    async ({ body, passing, failing, lenient, index }) => {
      const verdict = (payload) => judge(REGISTRY, `r${index}.M`, payload);
      expect([passing.filter((payload) => !verdict(payload)), failing.filter(verdict)]).toEqual([[], []]);
      const nulls = [...passing, ...failing].map((payload) =>
        Object.fromEntries(Object.keys(payload).map((key) => [key, null])),
      );
      for (const target of ["2020-12", "draft-07"]) {
        const validate = await validatorOf(ruleSource(body), `${ACCEPTS},target=${target}`);
        for (const payload of [...passing, ...failing, ...lenient, ...nulls])
          expect(validate(payload), JSON.stringify(payload)).toBe(verdict(payload));
      }
      const checker = await checkerOf(ruleSource(body), PRINTS);
      const sample = must(await checker.sample());
      expect([verdict(JSON.parse(sample)), (await checker.check(asFile(sample))).isValid], sample).toEqual([
        true,
        true,
      ]);
    },
  );

  test("rules read from descriptors give what their text gives", async () => {
    const text =
      ruleSource("") + RULE_CASES.map(({ body }, index) => `message M${index} { ${body} }`).join("\n");
    const model = must(
      await compileProto([{ path: "set", bytes: await descriptorSet({ "a.proto": text }, INCLUDES) }]),
    );
    expect(textsOf(must(toSchemas(model)))).toEqual((await convert(text)).texts);
  });

  test("rules written by to-proto give the schema's verdicts", async () => {
    const properties = {
      name: { type: "string", minLength: 2, maxLength: 4, pattern: "^\\u0061" },
      mail: { type: "string", format: "email" },
      count: { type: "integer", minimum: 0.5, exclusiveMaximum: 10 },
      level: { type: "integer", enum: [1, 3] },
      tags: {
        type: "array",
        minItems: 1,
        uniqueItems: true,
        items: { type: "string", minLength: 1, maxLength: 2 },
      },
      byName: {
        type: "object",
        maxProperties: 1,
        additionalProperties: { type: "number", exclusiveMinimum: 0 },
      },
      inner: { type: "object", properties: { a: { type: "boolean" } } },
    };
    const { text } = await protoFor({ type: "object", required: ["inner"], properties }, "rules");
    const made = await protocRegistry({ "a.proto": text }, INCLUDES);
    const verdict = (payload) => judge(made, "example.v1.Thing", { inner: {}, ...payload });
    const failing = [
      { name: "a" },
      { name: "bb" },
      { mail: "x" },
      { count: 0 },
      { count: 10 },
      { level: 2 },
      { tags: ["a", "a"] },
      { tags: [""] },
      { byName: { a: 0 } },
      { byName: { a: 1, b: 1 } },
      { inner: null },
    ];
    expect(failing.filter(verdict)).toEqual([]);
    expect(
      [{}, { name: "ab", mail: "a@b.co", count: 9, level: 3, tags: ["a"], byName: { a: 0.1 } }].map(verdict),
    ).toEqual([true, true]);
  });
});
