import type { Place } from "../diagnostic.ts";
import type { Scalar } from "../proto/model.ts";
import type { Scope } from "./scope.ts";

/** The .proto to be written: named first, numbered next, printed last. */
export interface PlannedFile {
  package: string;
  scope: Scope;
  /** Printed first. */
  root?: PlannedType;
}

export type PlannedType = PlannedMessage | PlannedEnum;

interface Planned {
  name: string;
  comment: string[];
  deprecated?: boolean;
  /** The part of the schema that it came from. */
  origin?: Place;
}

interface TypeBase extends Planned {
  parent: Scope;
  reservedNumbers: [from: number, to: number][];
  reservedNames: string[];
}

export interface PlannedMessage extends TypeBase {
  kind: "message";
  scope: Scope;
  fields: PlannedField[];
}

export interface PlannedEnum extends TypeBase {
  kind: "enum";
  values: PlannedValue[];
}

/** A number is absent until the numbering, unless an annotation gave it. */
export interface PlannedValue extends Planned {
  number?: number;
}

export interface ImportedType {
  kind: "imported";
  fullName: string;
  path: string;
}

export type ValueType = Scalar | PlannedType | ImportedType;

export interface FieldType {
  type: ValueType;
  isList?: boolean;
  mapKey?: Scalar;
}

export interface PlannedField extends Planned, FieldType {
  number?: number;
  /** The key in JSON; absent where the name's own JSON form is meant. */
  jsonName?: string;
  isOptional?: boolean;
  oneof?: string;
  /** `buf.validate.field` rules: a dotted path, and its value as proto text. */
  rules: Rule[];
}

export type Rule = [path: string, value: string];

const imported = (name: string, file: string): ImportedType => ({
  kind: "imported",
  fullName: `google.protobuf.${name}`,
  path: `google/protobuf/${file}.proto`,
});

export const VALUE = imported("Value", "struct");
export const STRUCT = imported("Struct", "struct");
export const LIST_VALUE = imported("ListValue", "struct");
export const NULL_VALUE = imported("NullValue", "struct");
export const TIMESTAMP = imported("Timestamp", "timestamp");
export const DURATION = imported("Duration", "duration");
export const FIELD_MASK = imported("FieldMask", "field_mask");
export const ANY = imported("Any", "any");

export function isMessageType(type: ValueType): boolean {
  return typeof type === "object" && type.kind !== "enum" && type !== NULL_VALUE;
}

/** A type's name within the package, such as `Order.Line`. */
export function pathOf(type: PlannedType): string {
  return [...type.parent.path, type.name].join(".");
}

export function allTypes(scope: Scope): PlannedType[] {
  return scope.types.flatMap((type) => (type.kind === "message" ? [type, ...allTypes(type.scope)] : [type]));
}
