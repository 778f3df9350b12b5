import type { Field, Message, NamedType, Scalar } from "./model.ts";

/** A `google.protobuf` type's name without its package, and nothing for any other type. */
export function wellKnownName(type: Field["type"]): string | undefined {
  return typeof type === "object" && type.file.package === "google.protobuf" && !type.parent
    ? type.name
    : undefined;
}

export const WRAPPERS = new Map<string, Scalar>([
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
  return WRAPPERS.get(wellKnownName(type) ?? "") ?? type;
}

/** The well-known messages that JSON does not write as an object of their fields. */
export const WITH_OWN_JSON = new Set([
  ..."Any Timestamp Duration FieldMask Struct Value ListValue".split(" "),
  ...WRAPPERS.keys(),
]);

export const hasOwnJson = (message: Message) => WITH_OWN_JSON.has(wellKnownName(message) ?? "");

/** Whether JSON's null is a value of this type, instead of meaning "unset". */
export function holdsNull(type: Field["type"]): boolean {
  const name = wellKnownName(type);
  return name === "Value" || name === "NullValue";
}
