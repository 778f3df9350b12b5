import type { SourceFile } from "../diagnostic.ts";
import {
  type Field,
  type Model,
  type NamedType,
  outermost,
  type ProtoFile,
  typesIn,
} from "../proto/model.ts";
import { Scanner } from "../proto/parse/scanner.ts";
import { Report } from "../proto/report.ts";

/** The sources cut down to some types and all that they need. */
export function protoExcerpt(
  model: Model,
  sources: readonly SourceFile[],
  wanted: readonly NamedType[],
  withComments: boolean,
): SourceFile[] {
  const files = new Set(wanted.map(({ file }) => file));
  for (const { imports } of files) for (const { file } of imports) if (file && !file.builtin) files.add(file);
  const needed = typesNeeded(wanted, files, model);
  const isKept = (file: ProtoFile) =>
    file.extensions.length > 0 ||
    file.imports.some(({ modifier }) => modifier === "public") ||
    [...file.messages, ...file.enums].some((type) => needed.has(type));
  return sources.flatMap(({ path, text }) => {
    const file = [...files].find((candidate) => candidate.path === path);
    if (!file || !isKept(file)) return [];
    const keeps = ({ keyword, name }: Statement) => {
      if (keyword === "import")
        return file.imports.every(
          (line) => line.path !== name || !line.file || line.file.builtin || isKept(line.file),
        );
      if (keyword === "option") return name === "features" || name === "";
      if (keyword !== "message" && keyword !== "enum") return keyword !== "service";
      return [...file.messages, ...file.enums].some((type) => type.name === name && needed.has(type));
    };
    const kept = statementsOf(text, withComments).filter(keeps);
    const excerpt = kept.map((statement) => statement.text).join("");
    return { path, text: `${excerpt.trim()}\n` };
  });
}

/** The top-level types that must stay for the wanted ones to compile. */
function typesNeeded(
  wanted: readonly NamedType[],
  files: ReadonlySet<ProtoFile>,
  model: Model,
): Set<NamedType> {
  const needed = new Set(wanted.map(outermost));
  const need = (type: NamedType | string | undefined) =>
    typeof type === "object" && needed.add(outermost(type));
  // Options and predefined rules are used by name, so their declarations all stay.
  for (const { type, extendee } of [...files].flatMap((file) => file.extensions)) {
    need(type);
    need(model.types.get(extendee?.fullName ?? ""));
  }
  for (const type of needed) for (const field of fieldsWithin(type)) need(field.type);
  return needed;
}

function fieldsWithin(type: NamedType): Field[] {
  const types = type.kind === "message" ? typesIn(type, [type]) : [];
  return types.flatMap((inner) => (inner.kind === "message" ? [...inner.fields, ...inner.extensions] : []));
}

interface Statement {
  keyword: string;
  /** The name or string after the keyword. A custom option has none. */
  name: string;
  /** With the space and comments before it. */
  text: string;
}

function statementsOf(text: string, withComments: boolean): Statement[] {
  const scanner = new Scanner(text, new Report(""));
  const statements: Statement[] = [];
  while (scanner.kind !== "end") {
    const words: string[] = [];
    let written = "";
    for (let depth = 0, isOver = false; !isOver && scanner.kind !== "end"; scanner.next()) {
      const { kind, value, previousEnd, start, end } = scanner;
      const gap = text.slice(previousEnd, start);
      // What stands before the first statement is a licence.
      written += (withComments && previousEnd > 0 ? gap : blankOnly(gap)) + text.slice(start, end);
      if (words.length < 2 && !/^(export|local|public|weak)$/.test(value)) words.push(value);
      depth += Number(kind === "{") - Number(kind === "}");
      isOver = depth === 0 && (kind === ";" || (kind === "}" && words[0] !== "option"));
    }
    statements.push({ keyword: words[0] ?? "", name: words[1] ?? "", text: written });
  }
  return statements;
}

function blankOnly(gap: string): string {
  if (!gap.includes("/")) return gap;
  return gap.includes("\n") ? `\n${/[ \t]*$/.exec(gap.slice(-80))?.[0]}` : " ";
}
