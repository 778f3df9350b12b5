import { type Diagnostic, groupRepeats, type Result, type SourceFile } from "../diagnostic.ts";
import { readValues } from "../json/read.ts";
import { child, headOf, type JsonNode, type Member, stringAt } from "../json/tree.ts";
import type { ToProtoOptions } from "../options.ts";
import { fragmentKeys } from "./addresses.ts";
import { readAsyncApi } from "./containers/asyncapi.ts";
import type { Container, EmbeddedSchema } from "./containers/container.ts";
import { readCrds } from "./containers/crd.ts";
import { couldBeSchema, holdsSchemas, inferSchema, isData, isSchemaLike } from "./infer.ts";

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
  /** For AsyncAPI and Kubernetes: the only parts of the document that are schemas. */
  embedded?: EmbeddedSchema[];
  /** For AsyncAPI: the keys that lead to each message or channel which is a `$ref` into another file. */
  links?: string[][];
  /** The members that its maps of names took over through a `$ref`. Their values keep the sites that they have. */
  borrowed?: Set<Member>;
  /** The objects that such a `$ref` showed to be maps of names, with their pointers. */
  nameMaps?: Map<JsonNode, string>;
  /** The keys that lead to the schema which the user pointed at. */
  start?: string[];
  /** Set when the file holds data, and `root` is the schema inferred from it. */
  isInferred: boolean;
}

/** A document in which `pointer` leads to a schema is read as it is, however much it looks like data. */
export async function readDocument(
  file: SourceFile,
  kind: InputKind,
  pointer = "",
): Promise<Result<SchemaDocument>> {
  const { value: values = [], diagnostics: all } = await readValues(file);
  const read = all.filter(({ code }) => code !== "not-strict-json" && code !== "yaml-version");
  const [root] = values;
  if (!root) return { diagnostics: read };
  const { value, diagnostics } = interpret(file, [root, ...values.slice(1)], kind, fragmentKeys(pointer));
  return { value, diagnostics: value ? [...read, ...diagnostics] : diagnostics };
}

/** All that a file holds: YAML and JSON Lines can have several. */
type Values = readonly [JsonNode, ...JsonNode[]];

function interpret(
  { path, text }: SourceFile,
  values: Values,
  kind: InputKind,
  keys: string[],
): Result<SchemaDocument> {
  const [root] = values;
  if (kind === "data") return asData(path, values, kind);
  const crds = readCrds(values, path);
  if (crds) return asContainer(path, crds, keys);
  const api = readAsyncApi(root, path);
  const pointedAt = keys.length > 0 ? keys.reduce<JsonNode | undefined>(child, root) : undefined;
  const isPointedInto = pointedAt !== undefined && isSchemaLike(pointedAt);
  const refusal = isPointedInto ? undefined : whyNoSchema(root, text, kind);
  if (refusal)
    return {
      diagnostics: [
        { severity: "error", code: "not-a-schema", message: refusal, file: path, span: headOf(root) },
      ],
    };
  if (kind === "auto" && !api && !isPointedInto && isData(root)) return asData(path, values, kind);
  const { value, diagnostics } = api ? asContainer(path, api, keys) : asSchema(path, root, keys, pointedAt);
  return { value, diagnostics: [...diagnostics, ...onlyFirst(path, values)] };
}

function asSchema(
  path: string,
  root: JsonNode,
  start: string[],
  pointedAt: JsonNode | undefined,
): Result<SchemaDocument> {
  const isOpenApi = Boolean(child(root, "openapi") ?? child(root, "swagger"));
  const value: SchemaDocument = {
    path,
    root,
    draft: draftOf(root) ?? (pointedAt && draftOf(pointedAt)),
    isOpenApi,
    holdsSchemas: !isOpenApi && holdsSchemas(root),
    start: pointedAt && start,
    isInferred: false,
  };
  return { value, diagnostics: [] };
}

function asContainer(path: string, { notes, ...parts }: Container, start: string[]): Result<SchemaDocument> {
  const value = { path, ...parts, start, isOpenApi: false, holdsSchemas: true, isInferred: false };
  return { value, diagnostics: groupRepeats(notes) };
}

function asData(path: string, values: Values, kind: InputKind): Result<SchemaDocument> {
  const [root] = values;
  const reason = kind === "data" ? "This is read as data" : "This looks like data, not a schema";
  const note: Diagnostic = {
    severity: "note",
    code: "inferred-schema",
    message: `${reason}, so a schema is inferred from it. Check the types: one sample cannot show them all.`,
    file: path,
    span: headOf(root),
  };
  if (kind === "auto" && couldBeSchema(root)) {
    note.message += " If it is a schema, set input=schema.";
    note.fix = { kind: "options", title: "Read it as a schema", options: { input: "schema" } };
  }
  return {
    value: { path, root: inferSchema(values), isOpenApi: false, isInferred: true },
    diagnostics: [note],
  };
}

function onlyFirst(file: string, [, second]: Values): Diagnostic[] {
  const message = "Only the first schema in a file is read.";
  return second
    ? [{ severity: "warning", code: "several-schemas", message, file, span: headOf(second) }]
    : [];
}

/** Whether the document as a whole is something other than a schema, so that no meta-schema applies to it. */
export function isForeign({ root, isOpenApi, embedded, start }: SchemaDocument): boolean {
  return isOpenApi || embedded !== undefined || (start !== undefined && isData(root));
}

/** For a file that is given as the thing to validate against, where a doubt is settled in favour of a schema. */
export async function preferSchema(file: SourceFile): Promise<InputKind> {
  const [root] = (await readValues(file)).value ?? [];
  return root && couldBeSchema(root) ? "schema" : "auto";
}

/** Whether a file holds plain data, as opposed to a schema or a document with schemas in it. */
export async function holdsData(file: SourceFile): Promise<boolean> {
  return (await readDocument(file, "auto")).value?.isInferred ?? false;
}

function whyNoSchema(root: JsonNode, text: string, kind: InputKind): string | undefined {
  if (root.kind === "array" && kind === "schema") return "This is a list, but a JSON Schema is an object.";
  if (root.kind !== "scalar" || typeof root.value === "boolean") return undefined;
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
