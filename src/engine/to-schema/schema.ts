import type { FieldAnnotation, TypeAnnotation } from "../annotation.ts";
import type { Declaration, NamedType } from "../proto/model.ts";

export type Constant = null | boolean | number | bigint | string;
export type JsonValue = Constant | JsonValue[] | { [key: string]: JsonValue };
type TypeName = "null" | "boolean" | "integer" | "number" | "string" | "array" | "object";

/** A schema before printing. Keywords are printed in the order in which they were set. */
export interface Schema {
  /** Not a keyword: what the source map points at, and whose comments are the description. */
  source?: Declaration;
  /** Not a keyword: set where `source` must give no description. */
  omitsComments?: boolean;
  /** Not a keyword: what a long `pattern` wants, in words. */
  meaning?: string;
  $ref?: Definition;
  title?: string;
  /** Follows the comments of `source`. */
  description?: string;
  type?: TypeName | TypeName[];
  const?: Constant;
  enum?: Constant[];
  format?: string;
  contentEncoding?: string;
  pattern?: string;
  minLength?: number;
  maxLength?: number;
  minimum?: number | bigint;
  maximum?: number | bigint;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  items?: Schema;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  properties?: Map<string, Schema | false>;
  dependencies?: Map<string, Schema>;
  propertyNames?: Schema;
  additionalProperties?: Schema | boolean;
  minProperties?: number;
  maxProperties?: number;
  required?: string[];
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  not?: Schema;
  if?: Schema;
  then?: Schema;
  else?: Schema;
  default?: JsonValue;
  examples?: JsonValue[];
  deprecated?: boolean;
  readOnly?: boolean;
  writeOnly?: boolean;
  "x-proto"?: TypeAnnotation | FieldAnnotation;
  /** These four are read by VS Code's JSON support and by the YAML language server. */
  errorMessage?: string;
  patternErrorMessage?: string;
  deprecationMessage?: string;
  enumDescriptions?: string[];
}

/** A message, an enum or a recurring form: written once in each file that uses it. */
export interface Definition {
  name: string;
  schema: Schema;
  type?: NamedType;
  /** What must be in a file with this one although nothing refers to it. */
  companions?: Definition[];
}

/** What no value satisfies. */
export const NOTHING: Schema = { not: {} };

/** One schema that holds where all of these do. */
export function allOf(...parts: (Schema | undefined)[]): Schema {
  const merged: Schema = {};
  for (const part of parts) {
    if (!part) continue;
    const clashes = Object.entries(part).some(
      ([keyword, value]) => value !== undefined && (merged[keyword as keyof Schema] ?? value) !== value,
    );
    if (clashes) merged.allOf = [...(merged.allOf ?? []), part];
    else
      Object.assign(
        merged,
        Object.fromEntries(Object.entries(part).filter(([, value]) => value !== undefined)),
      );
  }
  return merged;
}

export function anyOf(branches: Schema[]): Schema {
  const flat = branches.flatMap((branch) =>
    branch.anyOf && Object.keys(branch).length === 1 ? branch.anyOf : branch,
  );
  return flat.length > 1 ? { anyOf: flat } : (flat[0] ?? NOTHING);
}

export function oneOfValues(values: readonly Constant[]): Schema {
  const unique = [...new Set(values)];
  return unique.length > 1 ? { enum: unique } : unique.length === 1 ? { const: unique[0] } : NOTHING;
}

export function orNull(schema: Schema): Schema {
  const { type } = schema;
  const onlyTyped = !(
    schema.$ref ||
    schema.enum ||
    schema.not ||
    schema.allOf ||
    schema.anyOf ||
    schema.oneOf ||
    "const" in schema
  );
  return typeof type === "string" && onlyTyped
    ? { ...schema, type: [type, "null"] }
    : anyOf([schema, { type: "null" }]);
}

/** A copy in which `change` has had each schema, the inner ones first. References are not followed. */
export function mapSchema(schema: Schema, change: (part: Schema) => Schema): Schema {
  const inner = (part: Schema) => mapSchema(part, change);
  const copy = { ...schema };
  for (const keyword of [
    "items",
    "propertyNames",
    "additionalProperties",
    "not",
    "if",
    "then",
    "else",
  ] as const) {
    const part = schema[keyword];
    if (typeof part === "object") copy[keyword] = inner(part);
  }
  for (const keyword of ["allOf", "anyOf", "oneOf"] as const) copy[keyword] &&= schema[keyword]?.map(inner);
  if (schema.properties)
    copy.properties = new Map([...schema.properties].map(([key, part]) => [key, part && inner(part)]));
  return change(copy);
}

/** Whether two schemas have the same keywords. Definitions count by identity, since they may be recursive. */
export function isSameSchema(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  const entriesOf = (value: object): [string, unknown][] =>
    (value instanceof Map ? [...value] : Object.entries(value)).filter(([, item]) => item !== undefined);
  const others = new Map(entriesOf(b));
  const isSame = ([key, item]: [string, unknown]) =>
    key === "$ref" || key === "source" ? item === others.get(key) : isSameSchema(item, others.get(key));
  return entriesOf(a).length === others.size && entriesOf(a).every(isSame);
}
