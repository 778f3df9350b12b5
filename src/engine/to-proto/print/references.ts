import { isScalar } from "../../proto/model.ts";
import { qualify } from "../../proto/names.ts";
import { pathOf, type Scope, type ValueType } from "../names/plan.ts";

/** A field's type cannot start with one of these, because the statement would be read as something else. */
const KEYWORDS =
  /^(message|enum|oneof|option|reserved|extensions|extend|optional|required|repeated|group|map|stream)$/;

/** A name of another package, with a dot in front where a message or package of ours would hide its first part. */
export function foreignName(fullName: string, from: Scope, packageName: string): string {
  const [first = ""] = fullName.split(".");
  for (let scope: Scope | undefined = from; scope; scope = scope.outer)
    if (scope.has(first)) return `.${fullName}`;
  return packageName.split(".").slice(1).includes(first) ? `.${fullName}` : fullName;
}

/** The shortest name that protoc resolves to this type from that scope. */
export function reference(type: ValueType, from: Scope, packageName: string): string {
  if (typeof type === "string") return type;
  if (type.kind === "imported") return foreignName(type.fullName, from, packageName);
  const path = [...type.parent.path, type.name];
  let home: Scope | undefined = type.parent;
  for (let start = path.length - 1; home; start--, home = home.outer) {
    const first = path[start] ?? "";
    let scope: Scope | undefined = from;
    while (scope && !scope.has(first)) scope = scope.outer;
    if (scope === home && !isScalar(first) && !KEYWORDS.test(first)) return path.slice(start).join(".");
  }
  return `.${qualify(packageName, pathOf(type))}`;
}
