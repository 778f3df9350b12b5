import Ajv2020, { type AnySchema, type Options } from "ajv/dist/2020.js";
import formats from "ajv-formats";
import { type Matcher, matcherFor } from "../../patterns/matcher.ts";
import { isTimestamp } from "../protobuf/scalars.ts";
import { patch } from "./ajv-patches.ts";
import type { Evaluator } from "./unevaluated.ts";

export type Ajv = Ajv2020;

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
  evaluatorAt(pointer: string): Evaluator;
  schemaAt(address: string): AnySchema;
  /** Called with a string that a pattern ran out of stack on, and which is then let through. */
  onOverflow(text: string): void;
}

export function createAjv({ evaluatorAt, schemaAt, onOverflow }: AjvSettings): Ajv {
  // Ajv tells patterns apart by their text.
  const compile = (pattern: string) => ({
    test: guarded(matcherFor(pattern), onOverflow),
    toString: () => pattern,
  });
  const regExp = Object.assign(compile, { code: "matcherFor" });
  const ajv = new (unwrap(Ajv2020))({ ...OPTIONS, code: { optimize: false, regExp } });
  unwrap(formats)(ajv, { keywords: false });
  for (const [name, format] of Object.entries(ajv.formats)) {
    if (format instanceof RegExp)
      ajv.addFormat(
        name,
        guarded((text) => format.test(text), onOverflow),
      );
  }
  // The library's own repeats a group, which runs out of stack on a few megabytes.
  ajv.addFormat("byte", (text) => text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text));
  // No draft names this format, and the library's takes only public web addresses.
  ajv.addFormat("url", true);
  addInternationalFormats(ajv);
  // The library's test takes as long as the rest of a typical record, and most values pass protobuf's quicker one.
  const isDateTime: Matcher = Object(ajv.formats["date-time"]).validate;
  ajv.addFormat("date-time", (text) => isTimestamp(text) || isDateTime(text));
  patch(ajv, evaluatorAt, schemaAt);
  return ajv;
}

/** Each with the format that it widens, and what stands there for a character outside ASCII. */
const INTERNATIONAL = [
  ["iri", "uri", "%41"],
  ["iri-reference", "uri-reference", "%41"],
  ["idn-email", "email", "a"],
  ["idn-hostname", "hostname", "a"],
] as const;

function addInternationalFormats(ajv: Ajv): void {
  for (const [name, narrower, standIn] of INTERNATIONAL) {
    const test = ajv.formats[narrower];
    if (typeof test === "function") ajv.addFormat(name, (text) => test(text.replace(/\P{ASCII}/gu, standIn)));
  }
}

function guarded(matches: Matcher, onOverflow: AjvSettings["onOverflow"]): Matcher {
  return (text) => {
    try {
      return matches(text);
    } catch (error) {
      // On a short text it is the schema's own recursion that used the stack up.
      if (text.length < 10_000) throw error;
      onOverflow(text);
      return true;
    }
  };
}
