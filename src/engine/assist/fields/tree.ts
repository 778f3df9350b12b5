import type { Declaration, Field, Method, MethodType, NamedType, Service } from "../../proto/model.ts";
import { hasOwnJson } from "../../proto/well-known.ts";
import { descriptionOf, fieldTypeOf, typeNameOf } from "./labels.ts";
import type { Facts, FieldTree, Row } from "./rows.ts";

/** The tree of some types and services, and of all that they use. */
export function fieldTree(roots: readonly (NamedType | Service)[], facts: Facts): FieldTree {
  const builder = new TreeBuilder(facts);
  const rows = roots.map((root) => builder.rowOf(root));
  // Listing one type's fields may name further types, which the loop then reaches.
  for (const [type, { opens = 0 }] of builder.types) builder.groups[opens] = builder.rowsIn(type);
  return { roots: rows, types: [...builder.types.values()], groups: builder.groups };
}

class TreeBuilder {
  readonly types = new Map<NamedType | Service, Row>();
  readonly groups: Row[][] = [];
  private readonly facts: Facts;

  constructor(facts: Facts) {
    this.facts = facts;
  }

  rowOf(type: NamedType | Service): Row {
    const row = this.types.get(type) ?? {
      ...this.basicRow("methods" in type ? "service" : type.kind, type),
      name: "methods" in type ? type.name : typeNameOf(type),
      opens: this.groups.push([]) - 1,
    };
    this.types.set(type, row);
    return row;
  }

  rowsIn(type: NamedType | Service): Row[] {
    if ("methods" in type) return type.methods.map((method) => this.rpcRow(method));
    if (type.kind === "enum")
      return type.values.map((value) => ({ ...this.basicRow("value", value), number: value.number }));
    return [...type.fields, ...type.extendedBy].flatMap((field) => this.fieldRow(field) ?? []);
  }

  private basicRow(kind: Row["kind"], declaration: Declaration): Row {
    const { name } = declaration;
    return {
      kind,
      name,
      constraints: [],
      description: descriptionOf(declaration),
      ...this.facts.placesOf(declaration),
    };
  }

  private fieldRow(field: Field): Row | undefined {
    const facts = this.facts.ofField(field);
    if (!facts) return undefined;
    const inner = this.openable(field.type);
    return {
      kind: "field",
      ...facts,
      description: facts.description ?? inner?.description,
      type: fieldTypeOf(field),
      number: field.number,
      opens: inner?.opens,
      ...this.facts.placesOf(field),
    };
  }

  private rpcRow(method: Method): Row {
    const typeOf = ({ isStream, message, name }: MethodType) =>
      `${isStream ? "stream " : ""}${message ? typeNameOf(message) : name}`;
    const side = (name: string, type: MethodType): Row => ({
      constraints: [],
      ...this.openable(type.message),
      kind: "field",
      name,
      type: typeOf(type),
    });
    const sides = [side("request", method.input), side("response", method.output)];
    return {
      ...this.basicRow("rpc", method),
      type: `${typeOf(method.input)} → ${typeOf(method.output)}`,
      opens: this.groups.push(sides) - 1,
    };
  }

  /** A Timestamp and its like are one value in JSON, so their own fields would mislead. */
  private openable(type: Field["type"]): Row | undefined {
    if (typeof type !== "object" || (type.kind === "message" && hasOwnJson(type))) return undefined;
    return this.rowOf(type);
  }
}
