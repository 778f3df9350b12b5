import type { Diagnostic } from "../diagnostic.ts";
import { checkPlainValue } from "../proto/check/literal.ts";
import type { Options } from "../proto/literal.ts";
import { type ProtoFile, typesIn } from "../proto/model.ts";
import { Report } from "../proto/report.ts";
import { didYouMean, nearest } from "../text/suggest.ts";
import { type Level, PLUGIN_OPTIONS, pluginOptions } from "./plugin-options.ts";

/** These options work without their file, so the linker may have had nothing to check them against. */
export function checkPluginOptions(file: ProtoFile): Diagnostic[] {
  const report = new Report(file.path);
  const check = (owner: { options: Options }, level: Level) => {
    for (const [name, [value]] of pluginOptions(owner, level) ?? []) {
      if (!value) continue;
      if (PLUGIN_OPTIONS[level].some((known) => known === name)) {
        const type = name.endsWith("_length")
          ? "int32"
          : name === "pattern" || name === "extension"
            ? "string"
            : "bool";
        checkPlainValue(name, type, value, report, true);
        continue;
      }
      const suggestion = nearest(name, PLUGIN_OPTIONS[level]);
      report.error(
        "unknown-option",
        `${level}_options has no field "${name}".${didYouMean(suggestion)}`,
        value.nameSpan,
        report.respell(value.nameSpan, suggestion),
      );
    }
  };
  check(file, "file");
  for (const type of typesIn(file)) {
    check(type, type.kind);
    if (type.kind === "message") for (const field of type.fields) check(field, "field");
  }
  return report.diagnostics;
}
