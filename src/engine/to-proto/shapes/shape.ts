import type { FieldAnnotation } from "../../annotation.ts";
import type { Place } from "../../diagnostic.ts";
import type { JsonNode } from "../../json/tree.ts";
import type { ArrayFacet, ObjectFacet, Summary } from "../../json-schema/summary.ts";
import type { Scalar } from "../../proto/model.ts";
import type { ImportedType } from "../imported.ts";
import type { OldEnum, OldField, OldMessage, OldType, OldValue } from "../previous/table.ts";

/** The messages and enums that the schemas call for. They refer to each other, and have no names or numbers yet. */
export interface Shapes {
  /** Each before the inline types that it brought in. */
  all: TypeShape[];
  roots: { start: JsonNode; name: string; shape: TypeShape }[];
  /** The definitions that call for a type, in a fixed order. */
  definitions: FieldShape[];
  /** The type of each schema that has an `x-proto` annotation, outer ones first. */
  annotated: Map<JsonNode, ShapeType>;
  annotatedPackage?: string;
  /** For each type of the previous .proto, the one that takes its name and place. */
  keptTypes: Map<OldType, TypeShape>;
}

export type TypeShape = MessageShape | EnumShape;
export type ShapeType = Scalar | ImportedType | TypeShape;

interface ShapeBase {
  /** The named schema that it stands for. A type without one is inline, and is called after its first field. */
  owner?: JsonNode;
  /** For one without an owner that belongs at the top all the same. */
  topName?: string;
  /** With `split=files`: the named list or map whose items it is, and into whose file it goes. */
  home?: JsonNode;
  /** Where it was first needed. */
  place?: Place;
  /** Set when it stands for several inline types that were equal. */
  isShared?: boolean;
  annotation?: {
    name: string;
    outer?: MessageShape;
    reservedNumbers: [from: number, to: number][];
    reservedNames: string[];
  };
}

export interface MessageShape extends ShapeBase {
  kind: "message";
  content: Content;
  fields: FieldShape[];
  /** For a key that stands for two spellings of one field: the other, which is the field's name. */
  protoNames?: ReadonlyMap<string, string>;
  /** The schema that says all of it, if one does. */
  schema?: JsonNode;
  /** What it was in the previous .proto. */
  old?: OldMessage;
  /** Set on a request or a response that was made for one rpc. */
  isOfRpc?: boolean;
  /** The old field for the HTTP body, where a parameter now has its key. */
  replacedBody?: OldField;
  /** Set when it is there only for the types inside it. */
  isShell?: boolean;
}

/** What a message's fields are made from. */
export type Content =
  /** `done` has the keys whose fields come from annotations. */
  | { form: "object"; facet: ObjectFacet; done?: ReadonlySet<string> }
  | { form: "union"; summary: Summary; variants?: readonly ObjectFacet[] }
  | { form: "tuple"; facet: ArrayFacet }
  | { form: "wrapper"; name: string; summary: Summary };

export interface EnumShape extends ShapeBase {
  kind: "enum";
  values: ValueShape[];
  /** Set when the values must keep their spelling: the type to use where they cannot. */
  orElse?: Scalar;
  /** For an enum of integers: the schema that gives their names. */
  numberedBy?: JsonNode;
  old?: OldEnum;
}

export interface ValueShape {
  /** As JSON spells it. */
  text: string;
  /** The schema that describes it alone. */
  node?: JsonNode;
  number?: number;
  old?: OldValue;
}

export interface FieldType {
  type: ShapeType;
  isList?: boolean;
  mapKey?: Scalar;
  /** What the items or the map's values are. */
  inner?: Summary;
}

/** Where a type is needed. */
export interface Use {
  /** The name that the field would like. */
  name: string;
  /** All of the field, which may be a list or a map of the type. */
  summary?: Summary;
  /** The field's or the definition's own schema. */
  node?: JsonNode;
  /** What notes point at. */
  place?: Place;
  /** What the previous .proto had here. */
  old?: Partial<OldField>;
}

export interface FieldShape extends Use, FieldType {
  /** A `member` is in a oneof, `extra` holds the keys that are not listed, and a `part` is a wrapper's or a tuple's. */
  role: "property" | "member" | "extra" | "part";
  summary: Summary;
  /** A property's key. */
  key?: string;
  isRequired?: boolean;
  old?: OldField;
  /** The name for its inline type, where the field's own would say too little. */
  typeName?: string;
  /** A member's, if its branch has one. */
  title?: string;
  annotation?: Omit<FieldAnnotation, "type" | "key" | "label"> & { label?: string };
}

export const NO_PROPERTIES: ObjectFacet = { properties: new Map(), required: new Set(), isClosed: false };

export function isShape(type: ShapeType): type is TypeShape {
  return typeof type === "object" && type.kind !== "imported";
}

/** protoc takes a name in square brackets for an extension's. */
export function canBeJsonName(key: string): boolean {
  return key !== "" && !/^\[.*\]$/s.test(key) && !/[\0\p{Cs}]/u.test(key);
}
