import type { SourceFile } from "../diagnostic.ts";
import { type Model, type NamedType, outermost, type ProtoFile, typesIn } from "../proto/model.ts";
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
  // Options and predefined rules are used by name, so their declarations all stay.
  const extensions = [...files].flatMap((file) => file.extensions);
  const needed = new Set<NamedType>();
  const need = (type: NamedType | string | undefined) =>
    typeof type === "object" && needed.add(outermost(type));
  for (const type of [
    ...wanted,
    ...extensions.flatMap(({ type, extendee }) => [type, model.types.get(extendee?.fullName ?? "")]),
  ])
    need(type);
  for (const type of needed) {
    for (const inner of type.kind === "message" ? typesIn(type, [type]) : [])
      if (inner.kind === "message")
        for (const field of [...inner.fields, ...inner.extensions]) need(field.type);
  }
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
    return [
      {
        path,
        text: `${kept
          .map((statement) => statement.text)
          .join("")
          .trim()}\n`,
      },
    ];
  });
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
