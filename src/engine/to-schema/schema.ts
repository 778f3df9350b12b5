import type { FieldAnnotation, TypeAnnotation } from "../annotation.ts";
import type { Declaration, NamedType } from "../proto/model.ts";

export type Constant = null | boolean | number | bigint | string;
type TypeName = "null" | "boolean" | "integer" | "number" | "string" | "array" | "object";

/** A schema before printing. Keywords are printed in the order in which they were set. */
export interface Schema {
  /** Not a keyword: what the source map points at, and whose comments are the description. */
  source?: Declaration;
  $ref?: Definition;
  title?: string;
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
  properties?: Map<string, Schema>;
  propertyNames?: Schema;
  additionalProperties?: Schema | false;
  minProperties?: number;
  maxProperties?: number;
  required?: string[];
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  not?: Schema;
  default?: Constant;
  examples?: Constant[];
  deprecated?: boolean;
  readOnly?: boolean;
  writeOnly?: boolean;
  "x-proto"?: TypeAnnotation | FieldAnnotation;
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
