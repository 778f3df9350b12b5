import type { NamedType } from "../proto/model.ts";

/** The type names, as written, that these types or the ones that they hold use and that no loaded file declares. */
export function unresolvedTypes(roots: readonly NamedType[]): string[] {
  const reached = new Set(roots);
  const names = new Set<string>();
  for (const type of reached) {
    for (const field of type.kind === "message" ? type.fields : []) {
      if (field.type === undefined) names.add(field.typeReference.name);
      else if (typeof field.type === "object") reached.add(field.type);
    }
  }
  return [...names];
}
