import type { OldMessage, OldType } from "../previous/table.ts";
import type { Conversion } from "../read/conversion.ts";
import { schemaName } from "../read/schema-name.ts";
import { type MessageShape, NO_PROPERTIES, type TypeShape } from "../shapes/shape.ts";
import { canKeepSpelling } from "./enums.ts";
import { suitsJavaType } from "./java.ts";
import type { Namer } from "./namer.ts";
import type { Scope } from "./plan.ts";

/** Puts each type that the previous .proto had where it was, under the name that it had. */
export function placeKeptTypes(
  keptTypes: ReadonlyMap<OldType, TypeShape>,
  namer: Namer,
  conversion: Conversion,
): void {
  const scopes = new Map<OldType, Scope>();
  for (const planned of namer.planned.values())
    if (planned.kind === "message" && planned.keepsNameOf) scopes.set(planned.keepsNameOf, planned.scope);
  const place = (old: OldType, shape: TypeShape): Scope | undefined => {
    const { parent, name } = old;
    const scope = parent ? (scopes.get(parent) ?? place(parent, shellOf(parent))) : namer.top;
    if (!scope || scope.has(name)) return undefined;
    if (
      shape.kind === "enum" &&
      shape.orElse &&
      !canKeepSpelling(shape, { scope, name }, conversion.previous)
    )
      return undefined;
    noteKeptName(shape, name, scope, conversion);
    scope.take(name);
    const planned = namer.add(shape, scope, name);
    if (planned.kind === "enum") return undefined;
    scopes.set(old, planned.scope);
    return planned.scope;
  };
  for (const old of conversion.previous.types) {
    const shape = keptTypes.get(old);
    if (shape && !namer.planned.has(shape)) place(old, shape);
  }
}

/** A message that the schema no longer has stays, without fields, while a type inside it is in use. */
function shellOf(old: OldMessage): MessageShape {
  return {
    kind: "message",
    content: { form: "object", facet: NO_PROPERTIES },
    fields: [],
    old,
    isShell: true,
  };
}

function noteKeptName(shape: TypeShape, name: string, scope: Scope, conversion: Conversion): void {
  const { index, starts } = conversion;
  const { place } = shape;
  const owner = shape.kind === "message" && shape.isOfRpc ? undefined : shape.owner;
  const path = [...scope.path, name].join(".");
  if (!suitsJavaType(name, scope))
    conversion.note(
      "name-kept",
      `${path} keeps its name from the previous .proto, although javac refuses it.`,
      place,
    );
  else if (
    owner &&
    !starts.includes(owner) &&
    !(shape.old?.source?.name ?? name).startsWith(schemaName(owner, index))
  )
    conversion.note(
      "name-kept",
      `This schema stays ${path}, as it was in the previous .proto.`,
      index.placeOf(owner),
    );
}
