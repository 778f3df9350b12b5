import { checkEnum } from "../check/enum.ts";
import { checkField } from "../check/field.ts";
import { checkMessage } from "../check/message.ts";
import { checkNamingStyle } from "../check/naming-style.ts";
import { isList, isMessageField, isSince2024 } from "../features.ts";
import { optionFlag } from "../literal.ts";
import {
  type Field,
  isScalar,
  type Message,
  type ProtoFile,
  type Scope,
  type TypeReference,
} from "../model.ts";
import type { Report } from "../report.ts";
import { OptionLinker } from "./options.ts";
import { Resolver } from "./resolver.ts";
import type { Namespace, Symbols } from "./symbols.ts";

/** Links and checks one file, whose imports are linked already. Returns what it could not find. */
export function linkFile(
  symbols: Symbols,
  file: ProtoFile,
  report: Report,
): Pick<Resolver, "unknown" | "needed"> {
  symbols.declareFile(file, report);
  const resolver = new Resolver(symbols, file, report);
  const space = symbols.inside(file);
  resolveScope(resolver, file, space);

  // Options come second: their values are checked against types that this file may itself declare.
  const options = new OptionLinker(resolver);
  options.link(file, "file", space);
  checkScope(options, file, space);
  for (const service of file.services) {
    const inside = symbols.inside(service);
    options.link(service, "service", space);
    for (const method of service.methods) {
      options.link(method, "method", inside);
      for (const type of [method.input, method.output]) type.message = resolveMessage(resolver, type, inside);
    }
  }
  if (isSince2024(file)) checkNamingStyle(file, report);
  return { unknown: resolver.unknown, needed: resolver.needed };
}

function resolveScope(resolver: Resolver, scope: Scope, space: Namespace): void {
  for (const message of scope.messages) {
    const inside = resolver.symbols.inside(message);
    for (const field of message.fields) resolveField(resolver, field, inside);
    resolveScope(resolver, message, inside);
  }
  for (const extension of scope.extensions) {
    resolveField(resolver, extension, space);
    const { extendee } = extension;
    if (!extendee) continue;
    // A predefined rule extends a message of validate.proto, which need not be there.
    const absent = resolver.inAbsentOptionFile(extendee.name, space);
    const extended = absent ? undefined : resolveMessage(resolver, extendee, space);
    extendee.fullName = absent ?? extended?.fullName;
    if (extended) attachExtension(extension, extended, resolver.report);
  }
}

function resolveField(resolver: Resolver, field: Field, space: Namespace): void {
  const { name } = field.typeReference;
  field.type = isScalar(name) ? name : resolver.resolveType(field.typeReference, space, true);
}

function resolveMessage(resolver: Resolver, reference: TypeReference, space: Namespace): Message | undefined {
  const type = isScalar(reference.name) ? reference.name : resolver.resolveType(reference, space, false);
  if (typeof type === "object" && type.kind === "message") return type;
  if (type) resolver.report.error("not-a-message", `"${reference.name}" is not a message.`, reference.span);
  return undefined;
}

function attachExtension(extension: Field, extended: Message, report: Report): void {
  const { number, numberSpan, file } = extension;
  const clashing = extended.extendedBy.find((other) => other.number === number);
  if (file.syntax === "proto3" && !/^google\.protobuf\.\w+Options$/.test(extended.fullName)) {
    report.error(
      "extension",
      "In proto3 only the messages of custom options can be extended.",
      extension.extendee?.span,
    );
  } else if (!extended.extensionRanges.some((range) => range.from <= number && number <= range.to)) {
    report.error(
      "extension",
      `${extended.fullName} does not declare ${number} as an extension number.`,
      numberSpan,
    );
  } else if (optionFlag(extended.options, "message_set_wire_format") && !fitsMessageSet(extension)) {
    report.error(
      "message-set",
      "An extension of a message set must be an optional message.",
      extension.typeReference.span,
    );
  } else if (clashing) {
    const message = `Extension ${clashing.name} already has number ${number} in ${extended.fullName}.`;
    report[clashing.file === file ? "error" : "warning"]("duplicate-number", message, numberSpan);
  }
  extended.extendedBy.push(extension);
}

function fitsMessageSet(extension: Field): boolean {
  return !isList(extension) && (extension.type === undefined || isMessageField(extension));
}

function checkScope(options: OptionLinker, scope: Scope, space: Namespace): void {
  const { symbols, report } = options.resolver;
  for (const message of scope.messages) {
    const inside = symbols.inside(message);
    options.link(message, "message", space);
    for (const oneof of message.oneofs) options.link(oneof, "oneof", inside);
    for (const range of message.extensionRanges) options.link(range, "extension range", space);
    for (const field of message.fields) {
      options.link(field, "field", inside);
      checkField(field, report);
    }
    checkMessage(message, report);
    checkScope(options, message, inside);
  }
  for (const declared of scope.enums) {
    options.link(declared, "enum", space);
    for (const value of declared.values) options.link(value, "enum value", space);
    checkEnum(declared, report);
  }
  for (const extension of scope.extensions) {
    options.link(extension, "field", space);
    checkField(extension, report);
  }
}
