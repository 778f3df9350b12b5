import type { Enum } from "../../proto/model.ts";
import { pluginFlag } from "../plugin-options.ts";
import { NULL, type Shape } from "./shape.ts";
import { enumPrefix, titleAndDescription } from "./words.ts";

export interface EnumFlags {
  allow_null_values?: boolean;
  enums_as_constants?: boolean;
  enums_as_strings_only?: boolean;
  enums_trim_prefix?: boolean;
}

export function isConstants(declared: Enum, flags: EnumFlags): boolean {
  return (
    !pluginFlag(declared, "enum", "ignore") &&
    (flags.enums_as_constants === true || pluginFlag(declared, "enum", "enums_as_constants"))
  );
}

export function enumShape(declared: Enum, flags: EnumFlags): Shape {
  if (pluginFlag(declared, "enum", "ignore")) return {};
  const isOn = (name: "enums_as_strings_only" | "enums_trim_prefix") =>
    flags[name] || pluginFlag(declared, "enum", name);
  const prefix = isOn("enums_trim_prefix") ? enumPrefix(declared.name) : "";
  const entries = declared.values.flatMap((value) => {
    const name = value.name.startsWith(prefix) ? value.name.slice(prefix.length) : value.name;
    return (isOn("enums_as_strings_only") ? [name] : [name, value.number]).map((constant) => ({
      constant,
      value,
    }));
  });
  const asConstants = isConstants(declared, flags);
  const types: Shape[] = asConstants
    ? []
    : isOn("enums_as_strings_only")
      ? [{ type: "string" }]
      : [{ type: "string" }, { type: "integer" }];
  if (flags.allow_null_values) types.push(NULL);
  const constants = asConstants
    ? entries.map(({ constant, value }) => ({
        const: constant,
        description: titleAndDescription(value, false).description,
      }))
    : [];
  const isLone = types.length === 1;
  return {
    ...titleAndDescription(declared, true),
    enum: entries.map(({ constant }) => constant),
    type: isLone ? types[0]?.type : undefined,
    oneOf: isLone ? constants : [...types, ...constants],
  };
}
