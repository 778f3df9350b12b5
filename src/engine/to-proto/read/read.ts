import type { Result, SourceFile } from "../../diagnostic.ts";
import { openSchema, type SchemaFiles } from "../../json-schema/open.ts";
import { optionFaults, resolveOptions, type ToProtoOptions } from "../../options.ts";
import { isIdentifier } from "../../proto/names.ts";
import { readPrevious } from "../previous/read.ts";
import type { Sources } from "./conversion.ts";

export const DEFAULT_PACKAGE = "example.v1";

/** What `toProto` converts. */
export interface ToProtoInput extends SchemaFiles {
  /** An earlier output, whose names and numbers are kept. */
  previous?: SourceFile;
  options?: Partial<ToProtoOptions>;
}

/** Opens the schema with the files that it refers to, and the previous .proto. */
export async function readSources(input: ToProtoInput): Promise<Result<Sources>> {
  const options = resolveOptions("to-proto", input.options);
  const { value: index, diagnostics: found } = await openSchema(input, options.input, options.root);
  const diagnostics = [...optionFaults("to-proto", input.options), ...found];
  const main = index?.documents[0];
  if (!index || !main) return { diagnostics };
  const refuse = (message: string): Result<never> => ({
    diagnostics: [...diagnostics, { severity: "error", code: "bad-option", message }],
  });
  if (options.package && !isPackageName(options.package)) {
    return refuse(
      `${JSON.stringify(options.package)} is not a package name. Write identifiers joined by dots, as in ${DEFAULT_PACKAGE}.`,
    );
  }
  const { value: previous, diagnostics: faults } = await readPrevious(input.previous);
  if (!previous) return { diagnostics: [...diagnostics, ...faults] };
  const start = index.follow(main.root, options.root);
  if (!start)
    return refuse(`The pointer ${JSON.stringify(options.root)} in root leads to no schema in ${main.path}.`);
  return { value: { index, start, options, previous }, diagnostics };
}

function isPackageName(name: string): boolean {
  const parts = name.split(".");
  return parts.every(isIdentifier) && parts.length <= 100 && name.length <= 511;
}
