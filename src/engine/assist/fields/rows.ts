import type { Place, Span } from "../../diagnostic.ts";
import type { Declaration, Field } from "../../proto/model.ts";

/** An output as a tree. Each type's rows are listed once and referred to by index, so recursion costs nothing. */
export interface FieldTree {
  roots: Row[];
  /** Every message, enum and service that the tree can show, for searching. */
  types: Row[];
  /** The rows inside each type and each rpc. */
  groups: Row[][];
}

export interface Row extends Places {
  kind: "message" | "enum" | "service" | "field" | "value" | "rpc";
  name: string;
  /** Such as "repeated Line", or for an rpc "GetRequest → Order". */
  type?: string;
  number?: number;
  isRequired?: boolean;
  constraints: string[];
  description?: string;
  /** The index in `groups` of the rows that this one opens into. */
  opens?: number;
}

/** Where a declaration stands in the source, and in the output's code. */
export interface Places {
  source?: Place;
  code?: Span;
}

export type FieldFacts = Pick<Row, "name" | "isRequired" | "constraints" | "description">;

/** What the two directions know differently about the declarations of a model. */
export interface Facts {
  /** Nothing, for a field that the output leaves out. */
  ofField(field: Field): FieldFacts | undefined;
  placesOf(declaration: Declaration): Places;
}
