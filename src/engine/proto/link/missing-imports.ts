import { didYouMean, nearest } from "../../text/suggest.ts";
import { builtinPaths, packageAt } from "../builtins.ts";
import type { Import } from "../model.ts";
import { fullNamesFor } from "../names.ts";
import type { Report } from "../report.ts";

/** The missing imports that may declare a type: those whose folders are its package, or else all of them. */
export function suspectsFor(typeName: string, scope: string, missing: readonly Import[]): readonly Import[] {
  const names = fullNamesFor(typeName, scope);
  const inPackage = ({ path }: Import) => {
    const prefix = `${packageAt(path)}.`;
    return names.some((name) => name.startsWith(prefix) && /^[A-Z]/.test(name.slice(prefix.length)));
  };
  return missing.some(inPackage) ? missing.filter(inPackage) : missing;
}

/** Many imports only declare options for other tools, and a schema loses nothing without them. */
export function reportMissing(report: Report, { path, span }: Import, isNeeded: boolean): void {
  const suggestion = path.startsWith("google/protobuf/") ? nearest(path, builtinPaths()) : undefined;
  const fix = suggestion
    ? report.respell(span, `"${suggestion}"`)
    : ({ kind: "add-file", title: `Add ${path}`, path } as const);
  if (isNeeded || suggestion) {
    const message = `"${path}" was not found, so its types accept any value.${didYouMean(suggestion)}`;
    report.warning("missing-import", message, span, fix);
  } else
    report.note("missing-import", `"${path}" was not found, but no field needs a type from it.`, span, fix);
}
