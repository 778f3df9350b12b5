import type { Diagnostic, Fix } from "../diagnostic.ts";
import type { ToSchemaOptions } from "../options.ts";
import { optionValue } from "../proto/literal.ts";
import type { ProtoFile } from "../proto/model.ts";
import { pluginOptions } from "./plugin-options.ts";

export const PREFIX_FIX: Fix = {
  kind: "options",
  title: "Turn on prefix_schema_files_with_package",
  options: { prefix_schema_files_with_package: true },
};

/** The ending of a file's outputs. One that could lead out of the output folder is an error. */
export function extensionOf(file: ProtoFile, options: ToSchemaOptions, diagnostics: Diagnostic[]): string {
  const own = optionValue(pluginOptions(file, "file"), "extension");
  const isOwn = own?.kind === "string" && own.value !== "";
  const extension = isOwn ? own.value : options.file_extension || "json";
  if (!/[/\\:\p{Cc}]/u.test(extension)) return extension;
  const message = `The file extension ${JSON.stringify(extension)} cannot hold a slash, a colon or a control character.`;
  diagnostics.push({
    severity: "error",
    code: "bad-extension",
    message,
    ...(isOwn ? { file: file.path, span: own.span } : {}),
  });
  return "json";
}
