import { isOpen } from "../features.ts";
import { literalBoolean, optionFlag, optionValue } from "../literal.ts";
import type { Enum, EnumValue } from "../model.ts";
import { enumValueKey } from "../names.ts";
import type { Report } from "../report.ts";
import { checkRanges } from "./ranges.ts";

export function checkEnum(declared: Enum, report: Report): void {
  const [first] = declared.values;
  if (first && first.number !== 0 && isOpen(declared)) {
    report.error(
      "enum-zero",
      `The first value of ${declared.name} must be 0: it is the default.`,
      first.numberSpan,
    );
  }
  checkAliases(declared, report);
  checkSimilarNames(declared, report);
  checkRanges(declared, declared.values, report);
}

function checkAliases(declared: Enum, report: Report): void {
  const option = optionValue(declared.options, "allow_alias");
  const byNumber = new Map<number, EnumValue>();
  for (const value of declared.values) {
    const earlier = byNumber.get(value.number);
    if (!earlier) byNumber.set(value.number, value);
    else if (!literalBoolean(option)) {
      const message = `${earlier.name} already has number ${value.number}. For an alias, add "option allow_alias = true;".`;
      report.error("duplicate-number", message, value.numberSpan);
    }
  }
  if (option && byNumber.size === declared.values.length) {
    report.error(
      "unused-alias",
      `No two values of ${declared.name} share a number, so remove allow_alias.`,
      option.nameSpan,
    );
  }
}

function checkSimilarNames(declared: Enum, report: Report): void {
  const isLegacy =
    declared.file.syntax === "proto2" &&
    optionFlag(declared.options, "deprecated_legacy_json_field_conflicts");
  // Names in plain capitals, none of which can have the prefix, differ by their keys too.
  const prefix = declared.name.replaceAll("_", "").charAt(0).toUpperCase();
  if (declared.values.every(({ name }) => name[0] !== prefix && /^[A-Z]+(?:_[A-Z]+)*$/.test(name))) return;
  const byKey = new Map<string, EnumValue>();
  for (const value of declared.values) {
    const key = enumValueKey(declared.name, value.name);
    const earlier = byKey.get(key);
    if (!earlier) byKey.set(key, value);
    else if (earlier.name !== value.name && earlier.number !== value.number) {
      const message = `${value.name} and ${earlier.name} are one name once case and the enum's prefix are ignored.`;
      report[isLegacy ? "warning" : "error"]("enum-name-clash", message, value.nameSpan);
    }
  }
}
