import { _, type Code, type KeywordCxt, Name } from "ajv/dist/2020.js";
import { callRef } from "ajv/dist/vocabularies/core/ref.js";
import { once } from "../memo.ts";
import type { Ajv, AjvSettings } from "./ajv.ts";
import { firstRepeat, isAmong } from "./equality.ts";
import { isMultipleOf } from "./multiple-of.ts";
import { unevaluatedIndexes, unevaluatedKeys } from "./unevaluated.ts";

/** Variables of every function that Ajv generates. */
const [ERRORS, ERROR_COUNT, POINTER] = [new Name("vErrors"), new Name("errors"), new Name("instancePath")];

/** An error takes hundreds of bytes, and each item of a long list can fail each of many alternatives. */
export const ENOUGH_ERRORS = 2000;
const INTO_MEMBERS = ["items", "properties", "additionalProperties", "patternProperties", "propertyNames"];

/** These reach into Ajv's code generation, so its version is pinned and a test holds each of them. */
export function patch(
  ajv: Ajv,
  evaluatorAt: AjvSettings["evaluatorAt"],
  schemaAt: AjvSettings["schemaAt"],
): void {
  for (const keyword of ["anyOf", "oneOf"]) flattenUnion(ajv, keyword);
  dropErrorsOfItems(ajv);
  compileOnDemand(ajv, schemaAt);
  // Ajv divides in binary, and its equality trips over keys such as `valueOf` and `constructor`.
  testWith(ajv, "multipleOf", (step: number) => (value: number) => isMultipleOf(value, step));
  testWith(ajv, "const", (constant: unknown) => isAmong([constant]));
  testWith(ajv, "enum", isAmong);
  testWith(ajv, "uniqueItems", (isWanted: boolean) => (items: unknown[]) => !isWanted || !firstRepeat(items));
  // Its own account of what was evaluated goes wrong beside branches, conditions and `contains`.
  ajv.opts.unevaluated = false;
  applyToRest(ajv, "unevaluatedProperties", (schema, value: object, at) =>
    unevaluatedKeys(schema, value, evaluatorAt(at)),
  );
  applyToRest(ajv, "unevaluatedItems", (schema, value: unknown[], at) =>
    unevaluatedIndexes(schema, value, evaluatorAt(at)),
  );
  for (const keyword of [...INTO_MEMBERS, "unevaluatedProperties", "unevaluatedItems"])
    stopAtEnoughErrors(ajv, keyword);
}

export function generatorOf(ajv: Ajv, keyword: string) {
  const definition = ajv.getKeyword(keyword);
  if (typeof definition !== "object" || !("code" in definition))
    throw new Error(`Ajv no longer generates code for ${keyword}.`);
  return definition;
}

/** The keyword keeps its place in the order of checks. Its errors have its value as `schema`, and no parameters. */
function testWith<Schema, Value>(
  ajv: Ajv,
  keyword: string,
  makeTest: (schema: Schema) => (value: Value) => boolean,
): void {
  const definition = generatorOf(ajv, keyword);
  definition.error = { message: keyword };
  definition.code = (context: KeywordCxt) => {
    const test = context.gen.scopeValue("keyword", { ref: makeTest(context.schema) });
    context.pass(_`${test}(${context.data})`);
  };
}

/** Applies a keyword's schema to the keys or indexes that `rest` lists. */
function applyToRest<Value>(
  ajv: Ajv,
  keyword: string,
  rest: (schema: KeywordCxt["parentSchema"], value: Value, pointer: string) => (string | number)[],
): void {
  const definition = generatorOf(ajv, keyword);
  definition.trackErrors = true;
  definition.error = { message: keyword, params: ({ params }) => _`{rest: ${params.rest}}` };
  definition.code = (context: KeywordCxt) => {
    const { gen, data, it, parentSchema } = context;
    const list = gen.scopeValue("keyword", {
      ref: (value: Value, pointer: string) => rest(parentSchema, value, pointer),
    });
    gen.forOf("rest", _`${list}(${data}, ${POINTER} + ${it.errorPath})`, (step) => {
      const dataProp = gen.const("step", _`String(${step})`);
      if (context.schema === false) context.error(false, { rest: dataProp });
      else context.subschema({ keyword, dataProp }, gen.name("valid"));
    });
    context.ok(_`${context.errsCount} === ${ERROR_COUNT}`);
  };
}

/**
 * Ajv nests each branch of a union inside the last, which a thousand of them take past the stack. It also lists their
 * errors with nothing to tell them apart. `params.marks` has the count of errors before each branch, and after the last.
 */
function flattenUnion(ajv: Ajv, keyword: string): void {
  const definition = generatorOf(ajv, keyword);
  definition.error = {
    message: keyword,
    params: ({ params }) => _`{marks: [...${params.marks}, ${ERROR_COUNT}]}`,
  };
  definition.code = (context: KeywordCxt) => {
    const { gen, schema } = context;
    const [marks, matches, valid] = [gen.const("marks", _`[]`), gen.let("matches", 0), gen.name("valid")];
    context.setParams({ marks });
    for (let index = 0; index < schema.length; index++) {
      gen.if(_`${matches} < ${keyword === "anyOf" ? 1 : 2}`, () => {
        gen.code(_`${marks}.push(${ERROR_COUNT})`);
        context.subschema({ keyword, schemaProp: index, compositeRule: true }, valid);
        gen.if(valid, () => gen.code(_`${matches}++`));
      });
    }
    context.result(
      _`${matches} === 1`,
      () => context.reset(),
      () => context.error(true),
    );
  };
}

/** Ajv would compile all that a schema refers to at once, which with `expand_any` is every loaded type. */
function compileOnDemand(ajv: Ajv, schemaAt: AjvSettings["schemaAt"]): void {
  generatorOf(ajv, "$ref").code = (context: KeywordCxt) => {
    const address: string = context.schema;
    const target = context.gen.scopeValue("keyword", { ref: once(() => ajv.compile(schemaAt(address))) });
    callLater(context, _`${target}()`);
  };
}

/**
 * Validates with the function that `target` gives when the code runs. Ajv copies all errors so far at each call that
 * fails, which is quadratic in a long list of bad items. So they are set aside, and the new ones appended.
 */
export function callLater(context: KeywordCxt, target: Code): void {
  const { gen, allErrors } = context;
  const validate = gen.const("target", target);
  // Under `not` and `if` Ajv stops at the first error.
  const earlier = allErrors ? gen.const("earlier", ERRORS) : undefined;
  if (earlier) gen.assign(ERRORS, null);
  callRef(context, validate);
  if (!earlier) return;
  gen.if(_`${earlier} !== null`, () => {
    gen.if(_`${ERRORS} !== null`, () =>
      gen.forOf("error", ERRORS, (error) => gen.code(_`${earlier}.push(${error})`)),
    );
    gen.assign(ERRORS, earlier).assign(ERROR_COUNT, _`${earlier}.length`);
  });
}

/** That an item is not the one sought is no error, yet Ajv keeps those of all items until it finds one. */
function dropErrorsOfItems(ajv: Ajv): void {
  const definition = generatorOf(ajv, "contains");
  const { code } = definition;
  definition.code = (context: KeywordCxt, ruleType) => {
    const subschema = context.subschema.bind(context);
    context.subschema = (applicator, valid) => {
      const inner = subschema(applicator, valid);
      context.reset();
      return inner;
    };
    code(context, ruleType);
  };
}

/** A keyword that has failed this often skips its remaining items or members, which cannot change its verdict. */
function stopAtEnoughErrors(ajv: Ajv, keyword: string): void {
  const definition = generatorOf(ajv, keyword);
  const { code } = definition;
  definition.trackErrors = true;
  definition.code = (context: KeywordCxt, ruleType) => {
    const { gen, allErrors, errsCount } = context;
    const subschema = context.subschema.bind(context);
    if (allErrors)
      context.subschema = (applicator, valid) => {
        gen.if(_`${ERROR_COUNT} - ${errsCount} < ${ENOUGH_ERRORS}`);
        const inner = subschema(applicator, valid);
        gen.endIf();
        return inner;
      };
    code(context, ruleType);
  };
}
