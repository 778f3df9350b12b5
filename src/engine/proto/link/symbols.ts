import type { Span } from "../../diagnostic.ts";
import type { Field, Message, NamedType, ProtoFile, Scope } from "../model.ts";
import { mapEntryName, qualify } from "../names.ts";
import type { Report } from "../report.ts";

type Kind =
  | "package"
  | "message"
  | "enum"
  | "service"
  | "field"
  | "extension"
  | "oneof"
  | "enum value"
  | "method"
  | "map entry";

/** A name in the tree of scopes that all files share. */
export interface Entry {
  kind: Kind;
  file: ProtoFile;
  span?: Span;
  type?: NamedType;
  extension?: Field;
  members?: Namespace;
}

export interface Namespace {
  fullName: string;
  parent?: Namespace;
  entries: Map<string, Entry>;
}

export class Symbols {
  readonly root: Namespace = { fullName: "", entries: new Map() };
  readonly types = new Map<string, NamedType>();
  private readonly namespaces = new Map<object, Namespace>();

  /** The names inside a file's package, a message or a service. */
  inside(owner: object): Namespace {
    return this.namespaces.get(owner) ?? this.root;
  }

  /** Enters every name of a file and gives its types their full names. */
  declareFile(file: ProtoFile, report: Report): void {
    let space = this.root;
    for (const part of file.package ? file.package.split(".") : []) {
      const existing = space.entries.get(part);
      if (existing?.kind === "package" && existing.members) space = existing.members;
      else {
        const members = this.open(space, part);
        declare(space, part, { kind: "package", file, span: file.packageSpan, members }, report);
        space = members;
      }
    }
    this.namespaces.set(file, space);
    this.declareScope(file, space, report);
    for (const service of file.services) {
      const members = this.open(space, service.name);
      this.namespaces.set(service, members);
      declare(space, service.name, { kind: "service", file, span: service.nameSpan, members }, report);
      for (const method of service.methods)
        declare(members, method.name, { kind: "method", file, span: method.nameSpan }, report);
    }
  }

  private open(parent: Namespace, name: string): Namespace {
    return { fullName: qualify(parent.fullName, name), parent, entries: new Map() };
  }

  private declareScope(scope: Scope, space: Namespace, report: Report): void {
    for (const message of scope.messages) this.declareMessage(message, space, report);
    for (const type of scope.enums) {
      const { file } = type;
      type.fullName = qualify(space.fullName, type.name);
      this.types.set(type.fullName, type);
      declare(space, type.name, { kind: "enum", file, span: type.nameSpan, type }, report);
      for (const value of type.values)
        declare(space, value.name, { kind: "enum value", file, span: value.nameSpan }, report);
    }
    for (const extension of scope.extensions) {
      declare(
        space,
        extension.name,
        { kind: "extension", file: extension.file, span: extension.nameSpan, extension },
        report,
      );
    }
  }

  private declareMessage(type: Message, space: Namespace, report: Report): void {
    const { file } = type;
    const members = this.open(space, type.name);
    type.fullName = members.fullName;
    this.types.set(type.fullName, type);
    this.namespaces.set(type, members);
    declare(space, type.name, { kind: "message", file, span: type.nameSpan, type, members }, report);
    for (const oneof of type.oneofs)
      declare(members, oneof.name, { kind: "oneof", file, span: oneof.nameSpan }, report);
    for (const { name, nameSpan: span, mapKey } of type.fields) {
      const isNew = declare(members, name, { kind: "field", file, span }, report);
      if (mapKey && isNew) declare(members, mapEntryName(name), { kind: "map entry", file, span }, report);
    }
    this.declareScope(type, members, report);
  }
}

function declare(space: Namespace, name: string, entry: Entry, report: Report): boolean {
  const earlier = space.entries.get(name);
  if (!earlier) {
    space.entries.set(name, entry);
    return true;
  }
  const where =
    earlier.file !== entry.file ? ` in ${earlier.file.path}` : space.fullName && ` in ${space.fullName}`;
  const kinds = [earlier.kind, entry.kind];
  const hint = kinds.includes("map entry")
    ? " A map field takes that name for its entries."
    : kinds.includes("enum value")
      ? " An enum's values share the scope that the enum stands in, so they need a prefix."
      : "";
  const article = /^[aeiou]/.test(earlier.kind) && earlier.kind !== "oneof" ? "an" : "a";
  report.error(
    "duplicate-name",
    `"${name}" is already the name of ${article} ${earlier.kind}${where}.${hint}`,
    entry.span,
  );
  return false;
}
