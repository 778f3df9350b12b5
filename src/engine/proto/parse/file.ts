import type { SourceFile } from "../../diagnostic.ts";
import { groupBy } from "../../group-by.ts";
import { LIMITS } from "../../limits.ts";
import { keepFencedCode } from "../../text/fence.ts";
import { didYouMean, nearest } from "../../text/suggest.ts";
import { isSince2024 } from "../features.ts";
import { EDITIONS, type Import, newFile, type ProtoFile, typesIn } from "../model.ts";
import { Report } from "../report.ts";
import { skipBareFields } from "./bare-fields.ts";
import { parseNested } from "./message.ts";
import { parseOptionStatement } from "./options.ts";
import { parseService } from "./service.ts";
import { parseString } from "./strings.ts";
import { Tokens } from "./tokens.ts";

/** A file before linking, with the report that the later phases add to. */
export interface ParsedFile {
  file: ProtoFile;
  report: Report;
  isInCycle?: boolean;
  /** What it left of the tokens that it was allowed. */
  tokensLeft?: number;
}

const FILE_KEYWORDS = [
  "message",
  "enum",
  "service",
  "import",
  "package",
  "option",
  "extend",
  "syntax",
  "edition",
];

export function parseFile(source: SourceFile, tokensLeft: number = LIMITS.protoTokens): ParsedFile {
  const parsed = parseText(source.path, source.text, tokensLeft);
  // Backticks are legal in comments, so a fence is looked for only in a file that fails as it stands.
  const fenced = parsed.report.errors > 0 ? keepFencedCode(source) : undefined;
  if (!fenced) return parsed;
  const retried = parseText(source.path, fenced.text, tokensLeft);
  if (retried.report.errors >= parsed.report.errors) return parsed;
  retried.report.diagnostics.unshift(fenced.warning);
  return retried;
}

function parseText(path: string, text: string, tokensLeft: number): ParsedFile {
  const report = new Report(path);
  const tokens = new Tokens(text, report, tokensLeft);
  const file = newFile(path);
  file.text = text;
  const firstToken = tokens.span();
  // Before any comment that belongs to the first declaration, and inside a fence if there is one.
  const top = text.length - text.trimStart().length;
  file.importSlot = { at: top, before: "", after: "\n\n" };
  const hasSyntax = tokens.isWord("syntax") || tokens.isWord("edition");
  if (tokens.is("end") && report.errors === 0) {
    report.warning(
      "empty-file",
      text.trim() ? "This file has only comments." : "This file is empty.",
      firstToken,
    );
    return { file, report };
  }
  let isSyntaxKnown = false;
  if (hasSyntax) {
    tokens.recovering(file, () => {
      parseSyntax(tokens, file);
      isSyntaxKnown = true;
    });
  }
  while (!tokens.is("end")) tokens.recovering(file, () => parseStatement(tokens, file));

  for (const [, second] of groupBy(file.imports, (line) => line.path).values()) {
    if (second) report.error("import", `"${second.path}" is imported twice.`, second.span);
  }
  if (!isSyntaxKnown) file.syntax = hasUnlabelledField(file) ? "proto3" : "proto2";
  if (!hasSyntax && report.errors === 0) {
    const line = `syntax = "${file.syntax}";`;
    const fix = report.replace(`Add ${line}`, { start: top, end: top }, `${line}\n\n`);
    report.warning(
      "no-syntax",
      `There is no syntax line, so this file is read as ${file.syntax}.`,
      firstToken,
      fix,
    );
  }
  const [first] = tokens.typography;
  if (first) {
    const message =
      "Curly quotes or non-breaking spaces are read as plain ones here, but protoc rejects them.";
    report.warning("typography", message, first.span, {
      kind: "edit",
      title: "Replace them all with plain ones",
      file: path,
      edits: tokens.typography,
    });
  }
  return { file, report, tokensLeft: tokens.tokensLeft };
}

function hasUnlabelledField(file: ProtoFile): boolean {
  const fields = typesIn(file).flatMap((type) =>
    type.kind === "message" ? [...type.fields, ...type.extensions] : [],
  );
  return [...fields, ...file.extensions].some((field) => !field.label && !field.oneof && !field.mapKey);
}

function parseSyntax(tokens: Tokens, file: ProtoFile): void {
  const keyword = tokens.name("syntax");
  tokens.expect("=");
  const known = keyword === "syntax" ? (["proto2", "proto3"] as const) : EDITIONS;
  const { value, span } = parseString(tokens, `"${known[1]}" in quotes`);
  const syntax = known.find((candidate) => candidate === value);
  if (!syntax) {
    const message = `The ${keyword} must be ${known.map((name) => `"${name}"`).join(" or ")}.`;
    tokens.report.error("syntax", message, span, tokens.report.respell(span, `"${known[1]}"`));
  }
  file.syntax = syntax ?? known[1];
  tokens.endStatement();
  file.importSlot = { at: tokens.previousEnd, before: "\n\n", after: "" };
}

function parseStatement(tokens: Tokens, file: ProtoFile): void {
  if (tokens.take(";") || parseNested(tokens, file, undefined)) return;
  if (tokens.isWord("option")) parseOptionStatement(tokens, file);
  else if (tokens.isWord("import")) parseImport(tokens, file);
  else if (tokens.isWord("package")) parsePackage(tokens, file);
  else if (tokens.isWord("service")) file.services.push(parseService(tokens, file));
  else if (tokens.is("}")) {
    const span = tokens.span();
    tokens.report.error(
      "syntax",
      'This "}" closes nothing.',
      span,
      tokens.report.replace("Remove it", span, ""),
    );
    tokens.next();
  } else if (tokens.isWord("syntax") || tokens.isWord("edition")) {
    tokens.fail(`The ${tokens.value} line must come first, and only once.`);
  } else if (!skipBareFields(tokens, file)) {
    const keyword = tokens.is("name") ? nearest(tokens.value, FILE_KEYWORDS) : undefined;
    if (keyword)
      tokens.fail(`"${tokens.value}" is not a keyword.${didYouMean(keyword)}`, tokens.span(), keyword);
    if (tokens.previousEnd === 0 && (tokens.is("{") || tokens.is("[")))
      tokens.fail("This looks like JSON, not a .proto. It belongs in the other direction, to-proto.");
    tokens.expected("a message, enum, service, import, package or option");
  }
}

function parsePackage(tokens: Tokens, file: ProtoFile): void {
  if (file.package) tokens.fail("A file can have only one package.");
  tokens.next();
  const { start } = tokens;
  const name = tokens.dottedName("the package's name");
  file.packageSpan = tokens.spanFrom(start);
  if (name.length > 511 || name.split(".").length > 101)
    tokens.fail("This package's name is too long.", file.packageSpan);
  file.package = name;
  tokens.endStatement();
  if (file.imports.length === 0) file.importSlot = { at: tokens.previousEnd, before: "\n\n", after: "" };
}

function parseImport(tokens: Tokens, file: ProtoFile): void {
  tokens.next();
  const modifier = (["public", "weak", "option"] as const).find((word) => tokens.takeWord(word));
  const { value: path, span } = parseString(tokens, "the file to import, in quotes");
  const problem = importProblem(file, modifier);
  if (problem) tokens.report.error("import", problem, span);
  else file.imports.push({ path, modifier, span });
  tokens.endStatement();
  file.importSlot = { at: tokens.previousEnd, before: "\n", after: "" };
}

function importProblem(file: ProtoFile, modifier: Import["modifier"]): string | undefined {
  if (modifier === "option") return isSince2024(file) ? undefined : '"import option" needs edition 2024.';
  if (modifier === "weak" && isSince2024(file)) return 'Edition 2024 has no "import weak".';
  return file.imports.at(-1)?.modifier === "option"
    ? 'Other imports must come before "import option".'
    : undefined;
}
