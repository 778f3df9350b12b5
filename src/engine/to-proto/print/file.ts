import type { Mapping } from "../../output.ts";
import type { PlannedFile } from "../files/layout.ts";
import type { FileOptions } from "../files/options.ts";
import { allTypes, type Plan, type PlannedType } from "../names/plan.ts";
import { importsOfType, inSourceOrder, Printer } from "./print.ts";
import { importsOfService } from "./rpc.ts";
import { quote } from "./text.ts";

/** The root comes first, and a later run knows it by that. */
export function printFile(
  file: PlannedFile,
  given: FileOptions | undefined,
  root: PlannedType | undefined,
  plan: Plan,
): { text: string; mappings: Mapping[] } {
  const printer = new Printer(plan);
  const imports = new Set([
    ...allTypes(file).flatMap(importsOfType),
    ...file.services.flatMap(importsOfService),
    ...(file.imports ?? []),
    ...(given?.imports ?? []),
  ]);
  const header = [
    'syntax = "proto3";',
    plan.package && `package ${plan.package};`,
    [...imports]
      .sort()
      .map((path) => `import ${quote(path)};`)
      .join("\n"),
    given?.options.map((option) => `option ${option};`).join("\n"),
  ];
  printer.text = `${header.filter(Boolean).join("\n\n")}\n`;
  for (const service of file.services) printer.service(service);
  for (const type of new Set([...file.types.filter((one) => one === root), ...inSourceOrder(file)])) {
    printer.text += "\n";
    printer.type(type, "");
  }
  return printer;
}
