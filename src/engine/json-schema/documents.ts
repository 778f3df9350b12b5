import { type Diagnostic, hasErrors, type SourceFile } from "../diagnostic.ts";
import { readValues } from "../json/read.ts";
import { child, headOf, type JsonNode, stringAt } from "../json/tree.ts";
import { inferSchema, isData } from "./infer.ts";

export type Draft = "04" | "06" | "07" | "2019-09" | "2020-12";

export interface SchemaDocument {
  path: string;
  root: JsonNode;
  /** Absent when the document does not say. */
  draft?: Draft;
  isOpenApi: boolean;
  /** Set when the file holds data, and `root` is the schema inferred from it. */
  isInferred: boolean;
}

/** Reads schema files. One that cannot be read is left out, with its error. */
export async function readDocuments(
  files: readonly SourceFile[],
): Promise<{ documents: SchemaDocument[]; diagnostics: Diagnostic[] }> {
  const documents: SchemaDocument[] = [];
  const diagnostics: Diagnostic[] = [];
  for (const { path, text } of files) {
    const { value: values = [], diagnostics: all } = await readValues({ path, text });
    const found = all.filter(({ code }) => code !== "not-strict-json");
    const [root, second] = values;
    if (root?.kind === "scalar" && typeof root.value !== "boolean") {
      found.push({
        severity: "error",
        code: "not-a-schema",
        message: /^(syntax|edition|package|message)\b/m.test(text)
          ? "This looks like a .proto, not a JSON Schema. It belongs in the other direction, to-schema."
          : "This is neither a JSON Schema nor JSON data: both start with an object or a list.",
        file: path,
        span: headOf(root),
      });
    } else if (root && isData(root)) {
      const message =
        "This looks like data, not a schema, so a schema is inferred from it. Check the types: one sample cannot show them all.";
      found.push({ severity: "note", code: "inferred-schema", message, file: path, span: headOf(root) });
      documents.push({ path, root: inferSchema(values), isOpenApi: false, isInferred: true });
    } else if (root) {
      if (second)
        found.push({
          severity: "warning",
          code: "several-schemas",
          message: "Only the first schema in a file is read.",
          file: path,
          span: headOf(second),
        });
      documents.push({
        path,
        root,
        draft: draftOf(root),
        isOpenApi: Boolean(child(root, "openapi") ?? child(root, "swagger")),
        isInferred: false,
      });
    }
    diagnostics.push(...(hasErrors(found) ? found.filter(({ severity }) => severity === "error") : found));
  }
  return { documents, diagnostics };
}

function draftOf(root: JsonNode): Draft | undefined {
  const dialect = stringAt(root, "$schema") ?? "";
  const named = (["04", "06", "07", "2019-09", "2020-12"] as const).find((draft) =>
    dialect.includes(draft.length === 2 ? `draft-${draft}` : draft),
  );
  const api = child(root, "openapi") ?? child(root, "swagger");
  if (named || api?.kind !== "scalar") return named;
  return /^(2|3\.0)/.test(api.text ?? `${api.value}`) ? "04" : "2020-12";
}

/** Up to draft-07, whatever stands beside a `$ref` is ignored. */
export function ignoresRefSiblings(draft: Draft | undefined): boolean {
  return draft?.length === 2;
}
