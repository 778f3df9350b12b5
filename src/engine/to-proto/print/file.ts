import type { Mapping } from "../../output.ts";
import { allTypes, type Plan } from "../names/plan.ts";
import { importsOfType, inSourceOrder, Printer } from "./print.ts";
import { importsOfService } from "./rpc.ts";
import { quote } from "./text.ts";

export function printProto(file: Plan): { text: string; mappings: Mapping[] } {
  const printer = new Printer(file);
  const imports = [...allTypes(file.top).flatMap(importsOfType), ...file.services.flatMap(importsOfService)];
  const header = [
    'syntax = "proto3";',
    file.package && `package ${file.package};`,
    [...new Set([...imports, ...file.imports])]
      .sort()
      .map((path) => `import ${quote(path)};`)
      .join("\n"),
    file.options.map((option) => `option ${option};`).join("\n"),
  ];
  printer.text = `${header.filter(Boolean).join("\n\n")}\n`;
  for (const service of file.services) printer.service(service);
  for (const type of new Set([
    ...(file.root?.parent === file.top ? [file.root] : []),
    ...inSourceOrder(file.top),
  ])) {
    printer.text += "\n";
    printer.type(type, "");
  }
  return printer;
}
