import type { Fix, Span } from "../../diagnostic.ts";
import { didYouMean, nearest } from "../../text/suggest.ts";
import { KNOWN_OPTION_FILES } from "../builtins.ts";
import { feature, isSince2024 } from "../features.ts";
import { isMissing } from "../load.ts";
import { type Import, type NamedType, type ProtoFile, SCALARS, type TypeReference } from "../model.ts";
import { fullNamesFor } from "../names.ts";
import type { Report } from "../report.ts";
import { suspectsFor } from "./missing-imports.ts";
import type { Entry, Namespace, Symbols } from "./symbols.ts";

/** What people write when they think in another language. */
const FOREIGN_SCALARS = new Map(
  Object.entries({
    int: "int32",
    integer: "int32",
    short: "int32",
    uint: "uint32",
    long: "int64",
    ulong: "uint64",
    number: "double",
    float32: "float",
    float64: "double",
    decimal: "double",
    boolean: "bool",
    str: "string",
    text: "string",
    byte: "bytes",
    timestamp: "google.protobuf.Timestamp",
    datetime: "google.protobuf.Timestamp",
    duration: "google.protobuf.Duration",
    any: "google.protobuf.Any",
    struct: "google.protobuf.Struct",
    empty: "google.protobuf.Empty",
  }),
);

/** Suggestions compare a name with every type, so a file full of unknown names gets only the first few. */
const MOST_SUGGESTIONS = 20;

/** Resolves the names in one file by protoc's scoping rules. */
export class Resolver {
  /** Names that are unknown here but may be in a built-in file that is not loaded. */
  readonly unknown = new Set<string>();
  readonly symbols: Symbols;
  readonly file: ProtoFile;
  readonly report: Report;
  /** The missing imports that may declare the type of some field. */
  readonly needed = new Set<Import>();
  private readonly missing: Import[] = [];
  private isDamaged = false;
  /** The same few dotted names recur thousands of times in a large file. */
  private readonly splitNames = new Map<string, string[]>();
  private readonly visibleFiles = new Set<ProtoFile>();
  private readonly optionOnlyFiles = new Set<ProtoFile>();
  private readonly visiblePackages = new Set<Namespace>();

  constructor(symbols: Symbols, file: ProtoFile, report: Report) {
    this.symbols = symbols;
    this.file = file;
    this.report = report;
    this.visibleFiles.add(file);
    // A set's iterator also visits what is added on the way, which follows chains of public imports.
    for (const seen of this.visibleFiles) {
      this.isDamaged ||= seen.damaged === true;
      for (let space: Namespace | undefined = symbols.inside(seen); space; space = space.parent)
        this.visiblePackages.add(space);
      for (const line of seen.imports) {
        if (seen !== file && line.modifier !== "public") continue;
        if (isMissing(line)) this.missing.push(line);
        if (!line.file) continue;
        if (line.modifier === "option" && !this.visibleFiles.has(line.file))
          this.optionOnlyFiles.add(line.file);
        this.visibleFiles.add(line.file);
      }
    }
  }

  /** The innermost scope that has the name's first part decides, even if it lacks the rest. */
  find(
    name: string,
    scope: Namespace,
    accepts: (entry: Entry) => boolean,
    anywhere = false,
  ): Entry | undefined {
    const parts = this.partsOf(name);
    const isVisible = (entry: Entry | undefined) => entry !== undefined && (anywhere || this.canSee(entry));
    const start = name.startsWith(".") ? this.symbols.root : scope;
    for (let space: Namespace | undefined = start; space; space = space.parent) {
      const entry = space.entries.get(parts?.[0] ?? name);
      if (!entry || !isVisible(entry)) continue;
      if (!parts || parts.length === 1) {
        if (accepts(entry) || !space.parent) return entry;
      } else if (entry.members || entry.kind === "enum") {
        const inner = memberOf(entry, parts);
        return isVisible(inner) ? inner : undefined;
      }
    }
    return undefined;
  }

  /** Nothing for a plain name, which most are. */
  private partsOf(name: string): string[] | undefined {
    if (!name.includes(".")) return undefined;
    const parts = this.splitNames.get(name) ?? name.replace(/^\./, "").split(".");
    this.splitNames.set(name, parts);
    return parts;
  }

  /** As `find`, but a built-in file counts as imported, with a warning. */
  findLeniently(
    name: string,
    span: Span | undefined,
    scope: Namespace,
    accepts: (entry: Entry) => boolean,
  ): Entry | undefined {
    const entry = this.find(name, scope, accepts);
    if (entry) return entry;
    const hidden = this.find(name, scope, accepts, true);
    if (!hidden?.file.builtin || hidden.kind === "package") return undefined;
    this.warnNotImported(name, span, hidden.file.path);
    return hidden;
  }

  warnNotImported(name: string, span: Span | undefined, path: string): void {
    const message = `${name} is used without importing "${path}". That works here, but protoc needs the import.`;
    this.report.warning("implied-import", message, span, this.importFix(path));
  }

  /** For a field's type only types count; elsewhere any name in a nearer scope hides a type. */
  resolveType({ name, span }: TypeReference, scope: Namespace, isOfField: boolean): NamedType | undefined {
    const entry = this.findLeniently(name, span, scope, isOfField ? isType : isAnything);
    if (!entry) this.reportUnknown({ name, span }, scope, isOfField);
    else if (!entry.type)
      this.report.error(
        "not-a-type",
        `"${name}" names the ${entry.kind} of that name here, not a type.`,
        span,
      );
    else if (this.optionOnlyFiles.has(entry.file)) {
      this.report.error(
        "not-imported",
        `${name} comes from an "import option", which gives options only.`,
        span,
      );
    } else if (entry.file !== this.file && !isExported(entry.type)) {
      this.report.error(
        "not-exported",
        `${name} is local to ${entry.file.path}. Mark it "export" there.`,
        span,
      );
    }
    return entry?.type;
  }

  /** The full name of an unknown type that belongs to a file of known options, which is imported and not there. */
  inAbsentOptionFile(name: string, scope: Namespace): string | undefined {
    const absent = KNOWN_OPTION_FILES.filter(({ pattern }) =>
      this.file.imports.some((line) => !line.file && pattern.test(line.path)),
    );
    if (absent.length === 0 || !name.includes(".") || this.find(name, scope, isType)) return undefined;
    return fullNamesFor(name, scope.fullName).find((fullName) =>
      absent.some(
        (known) =>
          fullName.startsWith(`${known.package}.`) && /^[A-Z]/.test(fullName.slice(known.package.length + 1)),
      ),
    );
  }

  /** Whether an unknown name has an excuse: a missing import. */
  get isIncomplete(): boolean {
    return this.missing.length > 0;
  }

  /** Whether an unknown name is an error, which it is not when its declaration may have been lost. */
  get isCertain(): boolean {
    return !this.isIncomplete && !this.isDamaged;
  }

  private excuse({ name, span }: TypeReference, scope: Namespace, isOfField: boolean): void {
    const cause = `${name} is unknown, probably for a missing import`;
    if (!isOfField) {
      this.report.note("unresolved-type", `${cause}. No field has this type, so no schema changes.`, span);
      return;
    }
    for (const line of suspectsFor(name, scope.fullName, this.missing)) this.needed.add(line);
    this.report.warning("unresolved-type", `${cause}, so it accepts any value.`, span);
  }

  private reportUnknown({ name, span }: TypeReference, scope: Namespace, isOfField: boolean): void {
    this.unknown.add(name);
    const isExcused = this.isIncomplete || this.inAbsentOptionFile(name, scope) !== undefined;
    if (isExcused) this.excuse({ name, span }, scope, isOfField);
    if (isExcused || this.isDamaged) return;
    const hidden = this.find(name, scope, isType, true);
    if (hidden?.type) {
      const { path } = hidden.file;
      this.report.error(
        "not-imported",
        `${name} is declared in "${path}", which this file does not import.`,
        span,
        this.importFix(path),
      );
      return;
    }
    const shadowed = this.find(`.${name}`, scope, isType)?.type;
    const suggestion = shadowed ? `.${name}` : this.suggestType(name);
    const reason = shadowed ? ` A nearer "${name.split(".")[0]}" hides the outer one.` : "";
    this.report.error(
      "unknown-type",
      `Unknown type "${name}".${reason}${didYouMean(suggestion)}`,
      span,
      this.report.respell(span, suggestion),
    );
  }

  private suggestType(name: string): string | undefined {
    if (this.unknown.size > MOST_SUGGESTIONS) return undefined;
    const prefix = `${this.file.package}.`;
    const types = [...this.symbols.types.values()].filter((type) => this.visibleFiles.has(type.file));
    const spell = ({ fullName }: NamedType) =>
      fullName.startsWith(prefix) ? fullName.slice(prefix.length) : fullName;
    const elsewhere = types.find((type) => type.name === name);
    if (elsewhere) return spell(elsewhere);
    const close = nearest(name, [...SCALARS, ...types.map(spell), ...types.map((type) => type.name)]);
    return FOREIGN_SCALARS.get(name.toLowerCase()) ?? close;
  }

  private canSee(entry: Entry): boolean {
    return entry.kind === "package" && entry.members
      ? this.visiblePackages.has(entry.members)
      : this.visibleFiles.has(entry.file);
  }

  private importFix(path: string): Fix | undefined {
    if (!this.file.importSlot) return undefined;
    const { at, before, after } = this.file.importSlot;
    return this.report.replace(
      `Import ${path}`,
      { start: at, end: at },
      `${before}import "${path}";${after}`,
    );
  }
}

const isType = (entry: Entry) => entry.type !== undefined;
const isAnything = () => true;

function isExported(type: NamedType): boolean {
  if (type.visibility || !isSince2024(type.file)) return type.visibility !== "local";
  const policy = feature(type.file, "default_symbol_visibility") ?? "EXPORT_TOP_LEVEL";
  return policy === "EXPORT_ALL" || (policy === "EXPORT_TOP_LEVEL" && !type.parent);
}

/** Follows the parts after the first, which `outer` answers to. */
function memberOf(outer: Entry, parts: readonly string[]): Entry | undefined {
  return parts.slice(1).reduce<Entry | undefined>((entry, part) => entry?.members?.entries.get(part), outer);
}
