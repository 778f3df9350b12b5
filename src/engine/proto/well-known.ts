import type { Field, NamedType, Scalar } from "./model.ts";

/** A `google.protobuf` type's name without its package, and nothing for any other type. */
export function wellKnownName(type: Field["type"]): string | undefined {
  return typeof type === "object" && type.file.package === "google.protobuf" && !type.parent
    ? type.name
    : undefined;
}

const WRAPPERS = new Map<string | undefined, Scalar>([
  ["DoubleValue", "double"],
  ["FloatValue", "float"],
  ["Int64Value", "int64"],
  ["UInt64Value", "uint64"],
  ["Int32Value", "int32"],
  ["UInt32Value", "uint32"],
  ["BoolValue", "bool"],
  ["StringValue", "string"],
  ["BytesValue", "bytes"],
]);

/** The scalar that a wrapper is written as in JSON; any other type as it is. */
export function unwrap<T extends Scalar | NamedType | undefined>(type: T): T | Scalar {
  return WRAPPERS.get(wellKnownName(type)) ?? type;
}

/** Whether JSON's null is a value of this type, instead of meaning "unset". */
export function holdsNull(type: Field["type"]): boolean {
  const name = wellKnownName(type);
  return name === "Value" || name === "NullValue";
}
