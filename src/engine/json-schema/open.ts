import { type Diagnostic, groupRepeats, hasErrors, type Result, type SourceFile } from "../diagnostic.ts";
import type { JsonNode } from "../json/tree.ts";
import { formatCount, LIMITS, tooLarge } from "../limits.ts";
import { decodeKey, fileName } from "./addresses.ts";
import { type InputKind, readDocument, type SchemaDocument } from "./documents.ts";
import type { WantedFile } from "./loose-match.ts";
import { SchemaIndex } from "./schema-index.ts";

/**
 * Finds the file at a path that a relative reference leads to. `address` is the reference as written,
 * without its fragment. Two results with one `path` are one file.
 */
export type FindFile = (path: string, address: string) => SourceFile | undefined;

export interface SchemaFiles {
  /** The schema to start from. */
  schema: SourceFile;
  /** Further files that its references may lead to. */
  others?: readonly SourceFile[];
  /** Asked for the files that are not among `others`. */
  findFile?: FindFile;
}

/**
 * Reads a schema, and the files that its references lead to. It is the index's first document.
 * `pointer` is where in that document the caller is going to start.
 */
export async function openSchema(
  files: SchemaFiles,
  kind: InputKind,
  pointer = "",
): Promise<Result<SchemaIndex>> {
  const { schema, findFile } = files;
  const others = (files.others ?? []).filter(({ path }) => path !== schema.path);
  const refusal = tooLarge([schema, ...others]);
  if (refusal) return { diagnostics: [refusal] };
  let read = await readDocument(schema, kind, pointer);
  if (kind === "auto" && read.value?.isInferred && (await isReferredTo(schema, others)))
    read = await readDocument(schema, "schema", pointer);
  if (!read.value || hasErrors(read.diagnostics)) return { diagnostics: read.diagnostics };

  const open = new OpenDocuments(read.value, read.diagnostics);
  const asked = new Set<string>();
  for (;;) {
    const index = new SchemaIndex(open.documents);
    if (index.schemas.size > LIMITS.schemaObjects) {
      const message = `This has more than ${formatCount(LIMITS.schemaObjects)} schemas with its references, which is the limit.`;
      return { diagnostics: [{ severity: "error", code: "too-large", message, file: schema.path }] };
    }
    const wanted = [...index.resources.wanted.values()].filter(({ uri }) => !asked.has(uri));
    const given = others.filter((file) => !open.has(file) && wanted.some((one) => mayAnswer(file, one)));
    for (const file of given) await open.add(file);
    let isChanged = given.length > 0;
    // What was given comes first, since an $id in it may settle what is wanted.
    for (const { uri, path, address } of isChanged ? [] : wanted) {
      asked.add(uri);
      const file = path === undefined ? undefined : findFile?.(path, address);
      if (file) await open.add(file, path);
      isChanged ||= file !== undefined;
    }
    if (!isChanged)
      return { value: index, diagnostics: [...open.diagnostics, ...groupRepeats(index.guesses)] };
  }
}

class OpenDocuments {
  readonly documents: SchemaDocument[];
  readonly diagnostics: Diagnostic[];
  private readonly byPath: Map<string, SchemaDocument | undefined>;

  constructor(main: SchemaDocument, diagnostics: Diagnostic[]) {
    this.documents = [main];
    this.diagnostics = diagnostics;
    this.byPath = new Map([[main.path, main]]);
  }

  has({ path }: SourceFile): boolean {
    return this.byPath.has(path);
  }

  async add(file: SourceFile, foundAt?: string): Promise<void> {
    if (!this.has(file)) {
      const { value, diagnostics } = await readDocument(file, "schema");
      this.byPath.set(file.path, value);
      if (value) this.documents.push(value);
      // A broken neighbour leaves a reference unreachable, and does not stop this schema.
      for (const found of diagnostics)
        this.diagnostics.push(found.severity === "error" ? { ...found, severity: "warning" } : found);
    }
    const known = this.byPath.get(file.path);
    if (known && foundAt !== undefined) known.otherPaths = [...(known.otherPaths ?? []), foundAt];
  }
}

/** A file answers to its own name, or to an `$id` somewhere in it. */
function mayAnswer({ path, text }: SourceFile, { address }: WantedFile): boolean {
  const name = fileName(address);
  return fileName(path) === decodeKey(name) || text.includes(name);
}

async function isReferredTo(file: SourceFile, others: readonly SourceFile[]): Promise<boolean> {
  const referrers = others.filter(({ text }) => text.includes("$ref"));
  if (referrers.length === 0) return false;
  const read = await Promise.all([file, ...referrers].map((each) => readDocument(each, "schema")));
  const index = new SchemaIndex(read.flatMap(({ value }) => value ?? []));
  const isInFile = (node: JsonNode) => index.siteOf(node)?.owner.path === file.path;
  return [...index.targets].some(([referrer, target]) => isInFile(target) && !isInFile(referrer));
}
