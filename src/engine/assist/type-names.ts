import type { SourceFile } from "../diagnostic.ts";
import { type NamedType, SCALARS, typesIn } from "../proto/model.ts";
import { qualify } from "../proto/names.ts";
import { parseFile } from "../proto/parse/file.ts";

export interface TypeName {
  /** As it is best written at the place asked about. */
  name: string;
  kind: "scalar" | "message" | "enum";
  /** The file that declares it. */
  path?: string;
}

const WELL_KNOWN = {
  any: "Any",
  duration: "Duration",
  empty: "Empty",
  field_mask: "FieldMask",
  struct: "Struct Value ListValue",
  timestamp: "Timestamp",
  wrappers:
    "BoolValue BytesValue DoubleValue FloatValue Int32Value Int64Value StringValue UInt32Value UInt64Value",
};

/** The types that a field could have at an offset of a file. It only parses, since a source is broken while one types. */
export function typeNamesAt(sources: readonly SourceFile[], path: string, offset: number): TypeName[] {
  const types = sources.flatMap((source) => typesIn(parseFile(source).file));
  const isAround = ({ file, span }: NamedType) =>
    file.path === path && span && span.start < offset && offset <= span.end;
  const enclosing = types.filter(isAround);
  const ownPackage = enclosing[0]?.file.package ?? types.find(({ file }) => file.path === path)?.file.package;
  const nameOf = (type: NamedType): string => {
    if (type.parent)
      return enclosing.includes(type.parent) ? type.name : `${nameOf(type.parent)}.${type.name}`;
    return type.file.package === ownPackage ? type.name : qualify(type.file.package, type.name);
  };
  return [
    ...types.map((type) => ({ name: nameOf(type), kind: type.kind, path: type.file.path })),
    ...SCALARS.map((name): TypeName => ({ name, kind: "scalar" })),
    ...Object.entries(WELL_KNOWN).flatMap(([file, names]) =>
      names.split(" ").map(
        (name): TypeName => ({
          name: `google.protobuf.${name}`,
          kind: "message",
          path: `google/protobuf/${file}.proto`,
        }),
      ),
    ),
  ];
}
