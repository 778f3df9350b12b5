import type { Span } from "../../diagnostic.ts";
import { type Options, optionIdentifier } from "../literal.ts";
import type { ProtoFile, Scope } from "../model.ts";
import type { Report } from "../report.ts";

const STYLES = {
  TitleCase: /^[A-Z][A-Za-z0-9]*$/,
  lower_snake_case: /^[a-z][a-z0-9]*(_[a-z][a-z0-9]*)*$/,
  UPPER_SNAKE_CASE: /^[A-Z][A-Z0-9]*(_[A-Z][A-Z0-9]*)*$/,
};

/** Edition 2024 enforces the style guide's names wherever STYLE_LEGACY is not in force. */
export function checkNamingStyle(file: ProtoFile, report: Report): void {
  type Named = { name: string; nameSpan?: Span; options: Options };
  const check = (
    { name, nameSpan, options }: Named,
    style: keyof typeof STYLES,
    inherited: boolean,
  ): boolean => {
    const own = optionIdentifier(options, "features", "enforce_naming_style");
    const enforced = own ? own !== "STYLE_LEGACY" : inherited;
    if (enforced && !STYLES[style].test(name)) {
      const otherWay = "or set features.enforce_naming_style = STYLE_LEGACY";
      report.error(
        "naming-style",
        `Edition 2024 wants "${name}" in ${style}. Rename it, ${otherWay}.`,
        nameSpan,
      );
    }
    return enforced;
  };
  const checkScope = (scope: Scope, enforced: boolean) => {
    for (const message of scope.messages) {
      const inside = check(message, "TitleCase", enforced);
      const inOneof = new Map(
        message.oneofs.map((oneof) => [oneof, check(oneof, "lower_snake_case", inside)]),
      );
      for (const field of message.fields)
        check(field, "lower_snake_case", (field.oneof && inOneof.get(field.oneof)) ?? inside);
      checkScope(message, inside);
    }
    for (const declared of scope.enums) {
      const inside = check(declared, "TitleCase", enforced);
      for (const value of declared.values) check(value, "UPPER_SNAKE_CASE", inside);
    }
    for (const extension of scope.extensions) check(extension, "lower_snake_case", enforced);
  };
  const enforced = optionIdentifier(file.options, "features", "enforce_naming_style") !== "STYLE_LEGACY";
  for (const name of file.package.split(".").filter(Boolean)) {
    check({ name, nameSpan: file.packageSpan, options: file.options }, "lower_snake_case", enforced);
  }
  checkScope(file, enforced);
  for (const service of file.services) {
    const inside = check(service, "TitleCase", enforced);
    for (const method of service.methods) check(method, "TitleCase", inside);
  }
}
