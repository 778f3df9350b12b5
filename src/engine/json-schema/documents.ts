import type { Diagnostic, Result, SourceFile } from "../diagnostic.ts";
import { readValues } from "../json/read.ts";
import { child, headOf, type JsonNode, stringAt } from "../json/tree.ts";
import type { ToProtoOptions } from "../options.ts";
import { couldBeSchema, holdsSchemas, inferSchema, isData } from "./infer.ts";

export const DRAFTS = ["04", "06", "07", "2019-09", "2020-12"] as const;
export type Draft = (typeof DRAFTS)[number];
export type InputKind = ToProtoOptions["input"];

export interface SchemaDocument {
  path: string;
  /** Other paths that lead to the same file. */
  otherPaths?: string[];
  root: JsonNode;
  /** Absent when the document does not say. */
  draft?: Draft;
  isOpenApi: boolean;
  /** Set when the root is no schema itself, but has schemas under names of its own. */
  holdsSchemas?: boolean;
  /** Set when the file holds data, and `root` is the schema inferred from it. */
  isInferred: boolean;
}

export async function readDocument(file: SourceFile, kind: InputKind): Promise<Result<SchemaDocument>> {
  const { path, text } = file;
  const { value: values = [], diagnostics: all } = await readValues(file);
  const diagnostics = all.filter(({ code }) => code !== "not-strict-json");
  const [root, second] = values;
  if (!root) return { diagnostics };
  const at = (node: JsonNode) => ({ file: path, span: headOf(node) });
  const refusal = whyNoSchema(root, text, kind);
  if (refusal)
    return { diagnostics: [{ severity: "error", code: "not-a-schema", message: refusal, ...at(root) }] };
  if (kind === "data" || (kind === "auto" && isData(root))) {
    const reason = kind === "data" ? "This is read as data" : "This looks like data, not a schema";
    const note: Diagnostic = {
      severity: "note",
      code: "inferred-schema",
      message: `${reason}, so a schema is inferred from it. Check the types: one sample cannot show them all.`,
      ...at(root),
    };
    if (kind === "auto" && couldBeSchema(root)) {
      note.message += " If it is a schema, set input=schema.";
      note.fix = { kind: "options", title: "Read it as a schema", options: { input: "schema" } };
    }
    const value = { path, root: inferSchema(values), isOpenApi: false, isInferred: true };
    return { value, diagnostics: [...diagnostics, note] };
  }
  if (second) {
    const message = "Only the first schema in a file is read.";
    diagnostics.push({ severity: "warning", code: "several-schemas", message, ...at(second) });
  }
  const isOpenApi = Boolean(child(root, "openapi") ?? child(root, "swagger"));
  const value: SchemaDocument = {
    path,
    root,
    draft: draftOf(root),
    isOpenApi,
    holdsSchemas: !isOpenApi && holdsSchemas(root),
    isInferred: false,
  };
  return { value, diagnostics };
}

/** For a file that is given as the thing to validate against, where a doubt is settled in favour of a schema. */
export async function preferSchema(file: SourceFile): Promise<InputKind> {
  const [root] = (await readValues(file)).value ?? [];
  return root && couldBeSchema(root) ? "schema" : "auto";
}

function whyNoSchema(root: JsonNode, text: string, kind: InputKind): string | undefined {
  if (root.kind === "array" && kind === "schema") return "This is a list, but a JSON Schema is an object.";
  if (root.kind !== "scalar" || typeof root.value === "boolean" || kind === "data") return undefined;
  return /^(syntax|edition|package|message)\b/m.test(text)
    ? "This looks like a .proto, not a JSON Schema. It belongs in the other direction, to-schema."
    : "This is neither a JSON Schema nor JSON data: both start with an object or a list.";
}

function draftOf(root: JsonNode): Draft | undefined {
  const dialect = stringAt(root, "$schema") ?? "";
  const named = DRAFTS.find((draft) => dialect.includes(draft.length === 2 ? `draft-${draft}` : draft));
  const api = child(root, "openapi") ?? child(root, "swagger");
  if (named || api?.kind !== "scalar") return named;
  return /^(2|3\.0)/.test(api.text ?? `${api.value}`) ? "04" : "2020-12";
}

/** Up to draft-07, whatever stands beside a `$ref` is ignored. */
export function ignoresRefSiblings(draft: Draft | undefined): boolean {
  return draft?.length === 2;
}
