/** The `x-proto` keyword: what `annotate` writes into a schema, and what the way back restores. */
export const ANNOTATION_KEYWORD = "x-proto";

/** On the schema of a message or an enum. */
export interface TypeAnnotation {
  /** Left out when the file has no package. */
  package?: string;
  /** The name within the package, so `Order.Line` is nested in `Order`. */
  name: string;
  /** On an enum only: every name, aliases included, with its number, in declaration order. */
  values?: [name: string, number: number][];
  /** Ranges with both ends included. */
  reservedNumbers?: [from: number, to: number][];
  reservedNames?: string[];
}

/** On a property. With two spellings of one field, both properties carry it. */
export interface FieldAnnotation {
  name: string;
  number: number;
  /** A scalar's name, or a type's full name with a leading dot. For a map, the type of its values. */
  type: string;
  /** The key type of a map. */
  key?: string;
  /** `optional` stands for explicit presence on a scalar or enum, or the keyword on a message. */
  label?: "optional" | "required" | "repeated";
  oneof?: string;
  /** Only where it is not the name that protoc would derive. */
  jsonName?: string;
}
