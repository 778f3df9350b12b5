import Ajv07, { _, type KeywordCxt, type Name, type Options } from "ajv";
import type AjvCore from "ajv/dist/core.js";
import formats from "ajv-formats";
import type { Draft } from "../../json-schema/documents.ts";

export type Ajv = AjvCore;

/** Some real patterns compile only without the `u` flag. */
export function compilePattern(pattern: string): RegExp {
  try {
    return new RegExp(pattern, "u");
  } catch {
    return new RegExp(pattern);
  }
}

/** Ajv copies all errors so far at each failing `$ref`, which is quadratic in a long list of bad items. */
function appendErrorsInPlace(code: string): string {
  return code.replace(
    /\? ([\w.]+) : vErrors\.concat\(\1\);/g,
    "? $1 : ($1.forEach((error) => vErrors.push(error)), vErrors);",
  );
}

const OPTIONS: Options = {
  strict: false,
  logger: false,
  allErrors: true,
  verbose: true,
  ownProperties: true,
  validateSchema: false,
  inlineRefs: false,
  multipleOfPrecision: 9,
  code: {
    optimize: false,
    process: appendErrorsInPlace,
    regExp: Object.assign(compilePattern, { code: "compilePattern" }),
  },
};

/** Node and bundlers disagree on whether a CommonJS module's default export is its `default` or the module itself. */
function unwrap<T extends object>(exported: T | { default: T }): T {
  return "default" in exported ? exported.default : exported;
}

/** The validators of drafts other than 06 and 07 are loaded when first needed. */
export async function createAjv(draft: Draft): Promise<Ajv> {
  const ajv = await instantiate(draft);
  unwrap(formats)(ajv, { keywords: false });
  for (const keyword of ["anyOf", "oneOf", "contains"]) markBranches(ajv, keyword);
  return ajv;
}

async function instantiate(draft: Draft): Promise<Ajv> {
  if (draft === "2020-12") return new (unwrap((await import("ajv/dist/2020.js")).default))(OPTIONS);
  if (draft === "2019-09") return new (unwrap((await import("ajv/dist/2019.js")).default))(OPTIONS);
  if (draft === "04")
    return new (unwrap((await import("ajv-draft-04")).default))({ ...OPTIONS, ignoreKeywordsWithRef: true });
  return new (unwrap(Ajv07))({ ...OPTIONS, ignoreKeywordsWithRef: true });
}

/**
 * Ajv lists the errors of all branches before the union's own, with nothing to tell them apart.
 * This adds `params.marks`: the count of errors before each branch, and after the last.
 */
function markBranches(ajv: Ajv, keyword: string): void {
  const definition = ajv.getKeyword(keyword);
  if (typeof definition !== "object" || !("code" in definition)) return;
  const { code } = definition;
  const marksOf = new WeakMap<object, Name>();
  definition.code = (context: KeywordCxt, ruleType) => {
    const marks = context.gen.const("marks", _`[]`);
    const subschema = context.subschema.bind(context);
    marksOf.set(context, marks);
    context.subschema = (applicator, valid) => {
      context.gen.code(_`${marks}.push(errors)`);
      return subschema(applicator, valid);
    };
    code(context, ruleType);
  };
  definition.error = {
    message: keyword,
    params: (context) => _`{marks: [...${marksOf.get(context) ?? _`[]`}, errors]}`,
  };
}
