import type { Place } from "../../diagnostic.ts";
import type { JsonNode } from "../../json/tree.ts";
import type { SchemaDocument } from "../../json-schema/documents.ts";
import type { Scalar } from "../../proto/model.ts";
import { type ImportedType, NULL_VALUE } from "../imported.ts";
import type { OldType } from "../previous/table.ts";
import type { EnumShape, FieldShape, MessageShape, ValueShape } from "../shapes/shape.ts";
import { firstFree } from "../words.ts";
import type { PlannedService } from "./services.ts";

/** The package to be written. Its parts have their names; numbers, comments and rules are filled in next. */
export interface Plan {
  package: string;
  top: Scope;
  /** For each document, the type that stands for all of it, with its schema. */
  roots: Map<SchemaDocument | undefined, { start: JsonNode; type: PlannedType }>;
  services: PlannedService[];
}

export type PlannedType = PlannedMessage | PlannedEnum;

export interface Planned {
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
  /** The type of the previous .proto whose name and place it has. */
  keepsNameOf?: OldType;
}

export interface PlannedMessage extends TypeBase {
  kind: "message";
  shape: MessageShape;
  scope: Scope;
  fields: PlannedField[];
  /** Whether a rule demands a member of its oneof. */
  requiresMember?: boolean;
  /** Lists of field names. A rule demands exactly one field of each. */
  exactlyOneOf?: string[][];
}

export interface PlannedEnum extends TypeBase {
  kind: "enum";
  shape: EnumShape;
  values: PlannedValue[];
}

export interface PlannedValue extends Planned {
  /** Absent from a zero value that the schema does not have. */
  shape?: ValueShape;
  number?: number;
}

export type ValueType = Scalar | PlannedType | ImportedType;

export interface PlannedField extends Planned {
  shape: FieldShape;
  type: ValueType;
  isList?: boolean;
  mapKey?: Scalar;
  number?: number;
  /** The key in JSON; absent where the name's own JSON form is meant. */
  jsonName?: string;
  isOptional?: boolean;
  oneof?: string;
  /** `buf.validate.field` rules: a dotted path, and its value as proto text. */
  rules: Rule[];
}

export type Rule = [path: string, value: string];

/** The names in the package or in one message. Fields, types and enum values all share them. */
export class Scope {
  readonly types: PlannedType[] = [];
  readonly path: readonly string[];
  readonly outer?: Scope;
  private readonly taken = new Set<string>();
  private readonly counters = new Map<string, number>();

  constructor(outer?: Scope, name = "") {
    this.outer = outer;
    this.path = outer ? [...outer.path, name] : [];
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  take(name: string): void {
    this.taken.add(name);
  }

  /** Takes `name`, or the nearest to it that is free and acceptable. */
  claim(name: string, joiner: string, isAcceptable: (candidate: string) => boolean = () => true): string {
    const isFree = (candidate: string) => !this.taken.has(candidate) && isAcceptable(candidate);
    const free = firstFree(name, joiner, isFree, this.counters);
    this.take(free);
    return free;
  }

  /** `name` must have been taken for it. */
  addMessage(name: string, shape: MessageShape): PlannedMessage {
    return this.add({ kind: "message", ...this.base(name), shape, scope: new Scope(this, name), fields: [] });
  }

  addEnum(name: string, shape: EnumShape): PlannedEnum {
    return this.add({ kind: "enum", ...this.base(name), shape, values: [] });
  }

  private base(name: string) {
    return { name, parent: this, comment: [], reservedNumbers: [], reservedNames: [] };
  }

  private add<Type extends PlannedType>(type: Type): Type {
    this.types.push(type);
    return type;
  }
}

export function isPlanned(type: ValueType): type is PlannedType {
  return typeof type === "object" && type.kind !== "imported";
}

export function isMessageType(type: ValueType): boolean {
  return typeof type === "object" && type.kind !== "enum" && type !== NULL_VALUE;
}

/** A type's name within the package, such as `Order.Line`. */
export function pathOf(type: PlannedType): string {
  return [...type.parent.path, type.name].join(".");
}

export function allTypes({ types }: Pick<Scope, "types">): PlannedType[] {
  return types.flatMap((type) => (type.kind === "message" ? [type, ...allTypes(type.scope)] : [type]));
}
