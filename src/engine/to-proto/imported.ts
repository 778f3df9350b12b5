/** A type that the output imports. */
export interface ImportedType {
  kind: "imported";
  fullName: string;
  path: string;
}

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
export const HTTP_BODY: ImportedType = {
  kind: "imported",
  fullName: "google.api.HttpBody",
  path: "google/api/httpbody.proto",
};
