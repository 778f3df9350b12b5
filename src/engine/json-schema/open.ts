import { type Diagnostic, groupRepeats, hasErrors, type Result, type SourceFile } from "../diagnostic.ts";
import { countValues, type JsonNode } from "../json/tree.ts";
import { formatCount, LIMITS, sizeRefusal, tooLarge } from "../limits.ts";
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

  const open = new OpenDocuments(schema, read.value, read.diagnostics);
  for (;;) {
    const index = new SchemaIndex(open.documents);
    if (index.schemas.size > LIMITS.schemaObjects)
      return { diagnostics: [tooMany(LIMITS.schemaObjects, "schemas", schema.path)] };
    const isChanged = await open.addWanted([...index.resources.wanted.values()], others, findFile);
    if (open.refusal) return { diagnostics: [open.refusal] };
    if (!isChanged)
      return { value: index, diagnostics: [...open.diagnostics, ...groupRepeats(index.guesses)] };
  }
}

function tooMany(limit: number, what: string, file: string): Diagnostic {
  const message = `This has more than ${formatCount(limit)} ${what} with its references, which is the limit.`;
  return { severity: "error", code: "too-large", message, file };
}

class OpenDocuments {
  readonly documents: SchemaDocument[];
  readonly diagnostics: Diagnostic[];
  /** Set once the files together pass a limit. No more are read after that. */
  refusal: Diagnostic | undefined;
  private readonly main: SchemaDocument;
  private readonly byPath: Map<string, SchemaDocument | undefined>;
  private readonly asked = new Set<string>();
  private length: number;
  /** Not counted while the main file is alone, since reading it has checked that. */
  private values: number | undefined;

  constructor({ text }: SourceFile, main: SchemaDocument, diagnostics: Diagnostic[]) {
    this.main = main;
    this.documents = [main];
    this.diagnostics = diagnostics;
    this.byPath = new Map([[main.path, main]]);
    this.length = text.length;
  }

  /** Resolves to whether any file was found. */
  async addWanted(all: WantedFile[], others: readonly SourceFile[], findFile?: FindFile): Promise<boolean> {
    const wanted = all.filter(({ uri }) => !this.asked.has(uri));
    const given = others.filter(
      (file) => !this.byPath.has(file.path) && wanted.some((one) => mayAnswer(file, one)),
    );
    for (const file of given) await this.add(file);
    // What was given comes first, since an $id in it may settle what is wanted.
    if (given.length > 0) return true;
    let isFound = false;
    for (const { uri, path, address } of wanted) {
      this.asked.add(uri);
      const file = path === undefined || this.refusal ? undefined : findFile?.(path, address);
      if (file) await this.add(file, path);
      isFound ||= file !== undefined;
    }
    return isFound;
  }

  async add(file: SourceFile, foundAt?: string): Promise<void> {
    if (!this.byPath.has(file.path) && !this.refusal) await this.read(file);
    const known = this.byPath.get(file.path);
    if (known && foundAt !== undefined) known.otherPaths = [...(known.otherPaths ?? []), foundAt];
  }

  private async read(file: SourceFile): Promise<void> {
    this.length += file.text.length;
    if (this.length > LIMITS.sourceBytes) {
      this.refusal = sizeRefusal(file.path);
      return;
    }
    const { value, diagnostics } = await readDocument(file, "schema");
    this.byPath.set(file.path, value);
    // A broken neighbour leaves a reference unreachable, and does not stop this schema.
    for (const found of diagnostics)
      this.diagnostics.push(found.severity === "error" ? { ...found, severity: "warning" } : found);
    if (!value) return;
    this.documents.push(value);
    this.values = (this.values ?? countValues(this.main.root)) + countValues(value.root);
    if (this.values > LIMITS.documentValues)
      this.refusal = tooMany(LIMITS.documentValues, "values", this.main.path);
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
  const { value } = await readDocument(file, "schema");
  if (!value) return false;
  const open = new OpenDocuments(file, value, []);
  for (const referrer of referrers) await open.add(referrer);
  if (open.refusal) return false;
  const index = new SchemaIndex(open.documents);
  const isInFile = (node: JsonNode) => index.siteOf(node)?.owner.path === file.path;
  return [...index.targets].some(([referrer, target]) => isInFile(target) && !isInFile(referrer));
}
