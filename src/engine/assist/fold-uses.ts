import { type Diagnostic, groupRepeats } from "../diagnostic.ts";
import { groupBy } from "../group-by.ts";

/** Makes one problem of each missing import, with the types that are unknown for lack of it as its `uses`. */
export function foldUses(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const lines = diagnostics.filter(({ code }) => code === "missing-import");
  if (lines.length === 0) return [...diagnostics];
  const byFile = groupBy(lines, ({ file }) => file);
  const imports = new Map(groupRepeats(lines).map((line) => [line.message, line]));
  const others = diagnostics.filter((diagnostic) => {
    if (diagnostic.code !== "unresolved-type") return diagnostic.code !== "missing-import";
    const inFile = byFile.get(diagnostic.file) ?? lines;
    const suspects = inFile.filter(({ severity }) => severity === diagnostic.severity);
    const cause = imports.get(
      likeliestCause(diagnostic, suspects.length > 0 ? suspects : inFile)?.message ?? "",
    );
    if (cause) cause.uses = [...(cause.uses ?? []), diagnostic];
    return !cause;
  });
  return [...imports.values(), ...others];
}

const wordsOf = (text: string) => text.toLowerCase().split(/[^a-z\d]+/);

/** A file that is not there cannot say what it declares. Its folders are usually the package, and its name a type's. */
function likeliestCause(use: Diagnostic, lines: readonly Diagnostic[]): Diagnostic | undefined {
  const [name = ""] = use.message.split(" ");
  const words = wordsOf(name.replace(/(?<=[a-z])(?=[A-Z])/g, "."));
  const likeness = ({ message }: Diagnostic) =>
    wordsOf(message.split('"')[1] ?? "").filter((word) => words.includes(word)).length;
  return lines.reduce((best, line) => (likeness(line) > likeness(best) ? line : best));
}
