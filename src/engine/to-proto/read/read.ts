import type { Diagnostic, Result, SourceFile } from "../../diagnostic.ts";
import { openSchemas, type SchemaFiles } from "../../json-schema/open.ts";
import { optionFaults, resolveOptions, type ToProtoOptions } from "../../options.ts";
import { isIdentifier } from "../../proto/names.ts";
import { byPath } from "../files/paths.ts";
import { readPrevious } from "../previous/read.ts";
import type { Sources } from "./conversion.ts";
import { keepReleasedNames } from "./released-names.ts";

export const DEFAULT_PACKAGE = "example.v1";

/** What `toProto` converts. */
export interface ToProtoInput extends SchemaFiles {
  /** An earlier output, whose names and numbers are kept. */
  previous?: SourceFile;
  options?: Partial<ToProtoOptions>;
}

/** What `toProtos` converts. */
export interface ToProtosInput extends Omit<ToProtoInput, "schema" | "previous"> {
  schemas: readonly SourceFile[];
  /** Earlier outputs under the names that they had, or the one file that is now split. */
  previous?: readonly SourceFile[];
}

/** Opens the schemas with the files that they refer to, and the previous .proto files. */
export async function readSources(input: ToProtosInput, isSplit: boolean): Promise<Result<Sources>> {
  // The order in which files are given must not decide any name.
  const schemas = [...new Map(input.schemas.map((file) => [file.path, file])).values()].sort(byPath);
  const { options, ignored } = settle(resolveOptions("to-proto", input.options), isSplit, schemas.length);
  const { value: index, diagnostics: found } = await openSchemas(schemas, input, options.input, options.root);
  const diagnostics = [...optionFaults("to-proto", input.options), ...ignored, ...found];
  if (!index) return { diagnostics };
  const refuse = (message: string): Result<never> => ({
    diagnostics: [...diagnostics, { severity: "error", code: "bad-option", message }],
  });
  if (options.package && !isPackageName(options.package)) {
    return refuse(
      `${JSON.stringify(options.package)} is not a package name. Write identifiers joined by dots, as in ${DEFAULT_PACKAGE}.`,
    );
  }
  const { value: previous, diagnostics: faults } = await readPrevious(
    (input.previous ?? []).toSorted(byPath),
  );
  if (!previous) return { diagnostics: [...diagnostics, ...faults] };
  keepReleasedNames(index, previous);
  const starts = index.inputs.flatMap(({ root }) => index.follow(root, options.root) ?? []);
  if (schemas.length === 0) return refuse("There is no schema to convert.");
  if (starts.length < schemas.length)
    return refuse(
      `The pointer ${JSON.stringify(options.root)} in root leads to no schema in ${schemas[0]?.path}.`,
    );
  return { value: { index, starts, options, previous }, diagnostics };
}

/** The options as they apply, with a warning for each that cannot. */
function settle(
  given: ToProtoOptions,
  isSplit: boolean,
  count: number,
): { options: ToProtoOptions; ignored: Diagnostic[] } {
  const options = { ...given, services: given.services || given.split === "services" };
  const reasons: string[] = [];
  if (!isSplit && given.split !== "none")
    reasons.push("split is ignored here, since only one .proto is made. toProtos makes several.");
  if (!isSplit) options.split = "none";
  else if (given.split === "none") options.split = "files";
  for (const name of ["root", "root_name"] as const) {
    if (count === 1 || !given[name]) continue;
    reasons.push(`${name} is ignored, since it is about one schema and several are converted together.`);
    options[name] = "";
  }
  return {
    options,
    ignored: reasons.map((message) => ({ severity: "warning", code: "option-clash", message })),
  };
}

function isPackageName(name: string): boolean {
  const parts = name.split(".");
  return parts.every(isIdentifier) && parts.length <= 100 && name.length <= 511;
}
