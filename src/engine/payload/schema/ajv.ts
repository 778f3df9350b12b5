import Ajv2020, { _, type KeywordCxt, Name, type Options } from "ajv/dist/2020.js";
import formats from "ajv-formats";
import { isMultipleOf } from "./multiple-of.ts";

export type Ajv = Ajv2020;

/** Some real patterns compile only without the `u` flag. */
export function compilePattern(pattern: string): RegExp {
  try {
    return new RegExp(pattern, "u");
  } catch {
    return new RegExp(pattern);
  }
}

const OPTIONS: Options = {
  strict: false,
  logger: false,
  meta: false,
  allErrors: true,
  verbose: true,
  messages: false,
  ownProperties: true,
  validateSchema: false,
  inlineRefs: false,
};

/** Node and bundlers disagree on whether a CommonJS module's default export is its `default` or the module itself. */
function unwrap<T extends object>(exported: T | { default: T }): T {
  return "default" in exported ? exported.default : exported;
}

export interface AjvSettings {
  /** Tracking what was evaluated makes Ajv try every branch of every union, so it is on only where needed. */
  usesUnevaluated: boolean;
  /** Called with a string that a pattern ran out of stack on, and which is then let through. */
  onOverflow(text: string): void;
}

/** The patches reach into Ajv's code generation, so its version is pinned and a test holds each of them. */
export function createAjv({ usesUnevaluated, onOverflow }: AjvSettings): Ajv {
  const regExp = Object.assign((pattern: string) => guarded(compilePattern(pattern), onOverflow), {
    code: "compilePattern",
  });
  const ajv = new (unwrap(Ajv2020))({ ...OPTIONS, code: { optimize: false, regExp } });
  ajv.opts.unevaluated = usesUnevaluated;
  unwrap(formats)(ajv, { keywords: false });
  for (const [name, format] of Object.entries(ajv.formats)) {
    if (format instanceof RegExp) ajv.addFormat(name, guarded(format, onOverflow).test);
  }
  // The library's own repeats a group, which runs out of stack on a few megabytes.
  ajv.addFormat("byte", (text) => text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text));
  ajv.removeKeyword("multipleOf").addKeyword({
    keyword: "multipleOf",
    type: "number",
    validate: (step: number, value: number) => isMultipleOf(value, step),
    errors: false,
  });
  for (const keyword of ["anyOf", "oneOf", "contains"]) markBranches(ajv, keyword);
  appendErrorsInPlace(ajv);
  return ajv;
}

function guarded(pattern: RegExp, onOverflow: AjvSettings["onOverflow"]) {
  return {
    test(text: string): boolean {
      try {
        return pattern.test(text);
      } catch (error) {
        // On a short text it is the schema's own recursion that used the stack up.
        if (text.length < 10_000) throw error;
        onOverflow(text);
        return true;
      }
    },
    // Ajv tells patterns apart by this.
    toString: () => pattern.toString(),
  };
}

function generatorOf(ajv: Ajv, keyword: string) {
  const definition = ajv.getKeyword(keyword);
  if (typeof definition !== "object" || !("code" in definition))
    throw new Error(`Ajv no longer generates code for ${keyword}.`);
  return definition;
}

/** Two variables of every function that Ajv generates. */
const [ERRORS, ERROR_COUNT] = [new Name("vErrors"), new Name("errors")];

/**
 * Ajv lists the errors of all branches before the union's own, with nothing to tell them apart.
 * This adds `params.marks`: the count of errors before each branch, and after the last.
 */
function markBranches(ajv: Ajv, keyword: string): void {
  const definition = generatorOf(ajv, keyword);
  const { code } = definition;
  const marksOf = new WeakMap<object, Name>();
  definition.code = (context: KeywordCxt, ruleType) => {
    const marks = context.gen.const("marks", _`[]`);
    const subschema = context.subschema.bind(context);
    marksOf.set(context, marks);
    context.subschema = (applicator, valid) => {
      context.gen.code(_`${marks}.push(${ERROR_COUNT})`);
      return subschema(applicator, valid);
    };
    code(context, ruleType);
  };
  definition.error = {
    message: keyword,
    params: (context) => _`{marks: [...${marksOf.get(context) ?? _`[]`}, ${ERROR_COUNT}]}`,
  };
}

/**
 * Ajv copies all errors so far at each failing `$ref`, which is quadratic in a long list of bad items.
 * This sets them aside during the call, so that there is nothing to copy, and then appends the new ones.
 */
function appendErrorsInPlace(ajv: Ajv): void {
  const definition = generatorOf(ajv, "$ref");
  const { code } = definition;
  definition.code = (context: KeywordCxt, ruleType) => {
    const { gen, allErrors } = context;
    // Under `not` and `if` Ajv stops at the first error.
    if (!allErrors) return code(context, ruleType);
    const earlier = gen.const("earlier", ERRORS);
    gen.assign(ERRORS, null);
    code(context, ruleType);
    gen.if(_`${earlier} !== null`, () => {
      gen.if(_`${ERRORS} !== null`, () =>
        gen.forOf("error", ERRORS, (error) => gen.code(_`${earlier}.push(${error})`)),
      );
      gen.assign(ERRORS, earlier).assign(ERROR_COUNT, _`${earlier}.length`);
    });
  };
}
