import { hasErrors, type Result, type SourceFile } from "../diagnostic.ts";
import { tooLarge } from "../limits.ts";
import { readDocuments } from "./documents.ts";
import { SchemaIndex } from "./schema-index.ts";

/** Reads a schema, and those of the other files that its references may lead to. It is the index's first document. */
export async function openSchema(
  schema: SourceFile,
  others: readonly SourceFile[] = [],
): Promise<Result<SchemaIndex>> {
  const refusal = tooLarge([schema, ...others]);
  if (refusal) return { diagnostics: [refusal] };
  const { documents, diagnostics } = await readDocuments([schema]);
  const unread = new Set(others.filter(({ path }) => path !== schema.path));
  while (!hasErrors(diagnostics)) {
    const index = new SchemaIndex(documents);
    const wanted = [
      ...new Set(
        [...index.unreachable.values()].flatMap(({ fix }) => (fix?.kind === "add-file" ? [fix.path] : [])),
      ),
    ];
    // A file answers to its own name, or to an $id somewhere in it.
    const mayAnswer = ({ path, text }: SourceFile) =>
      wanted.some(
        (name) =>
          encodeURI(path.replace(/\p{Cs}/gu, "")).endsWith(name) ||
          path.endsWith(name) ||
          text.includes(name),
      );
    const next = [...unread].filter(mayAnswer);
    if (next.length === 0) return { value: index, diagnostics };
    for (const file of next) unread.delete(file);
    const more = await readDocuments(next);
    documents.push(...more.documents);
    // A broken neighbour leaves a reference unreachable, and does not stop this schema.
    diagnostics.push(
      ...more.diagnostics.map((found) =>
        found.severity === "error" ? { ...found, severity: "warning" as const } : found,
      ),
    );
  }
  return { diagnostics };
}
