import { type Diagnostic, groupRepeats, hasErrors, type Result, type SourceFile } from "../diagnostic.ts";
import { countValues, type JsonNode } from "../json/tree.ts";
import { formatCount, LIMITS, sizeRefusal, tooLarge } from "../limits.ts";
import { includeAliased } from "./aliases.ts";
import { type Catalogue, catalogueOf } from "./catalogue.ts";
import { includeLinkedMessages } from "./containers/asyncapi.ts";
import { type InputKind, readDocument, type SchemaDocument } from "./documents.ts";
import type { WantedFile } from "./loose-match.ts";
import { spliceMaps } from "./map-references.ts";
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
export function openSchema(files: SchemaFiles, kind: InputKind, pointer = ""): Promise<Result<SchemaIndex>> {
  return openSchemas([files.schema], files, kind, pointer);
}

/** The same for several schemas, which share one index. An error in one of them stops them all. */
export async function openSchemas(
  schemas: readonly SourceFile[],
  { others = [], findFile }: Omit<SchemaFiles, "schema">,
  kind: InputKind,
  pointer = "",
): Promise<Result<SchemaIndex>> {
  const catalogue = catalogueOf(schemas.length > 1 ? [...new Set([...schemas, ...others])] : others);
  const refusal = tooLarge(schemas) ?? catalogue.refusal;
  if (refusal) return { diagnostics: [refusal] };
  const open = new OpenDocuments(catalogue, findFile);
  for (const schema of schemas) {
    const read = await readDocument(schema, kind, pointer);
    const isMistaken = kind === "auto" && read.value?.isInferred && (await isReferredTo(schema, catalogue));
    open.addInput(schema, isMistaken ? await readDocument(schema, "schema", pointer) : read);
  }
  if (open.documents.length < schemas.length || hasErrors(open.diagnostics))
    return { diagnostics: open.diagnostics };
  const found: Diagnostic[] = [];
  for (;;) {
    const index = new SchemaIndex(open.documents, schemas.length);
    if (index.schemas.size > LIMITS.schemaObjects)
      return { diagnostics: [tooMany(LIMITS.schemaObjects, "schemas", schemas[0]?.path)] };
    const isChanged = await open.addWanted([...index.resources.wanted.values()]);
    if (open.refusal) return { diagnostics: [open.refusal] };
    if (isChanged) continue;
    for (const guess of index.guesses) found.push(guess);
    if (index.mapReferences.length > 0) {
      for (const warning of spliceMaps(index)) found.push(warning);
      continue;
    }
    const leftOut = includeOtherFiles(index);
    return { value: index, diagnostics: [...open.diagnostics, ...groupRepeats([...found, ...leftOut])] };
  }
}

/** Adds what each document names in other files to its definitions. Returns what the inputs have to do without. */
function includeOtherFiles(index: SchemaIndex): Diagnostic[] {
  const leftOut = index.documents.map((document) =>
    document.links?.length ? includeLinkedMessages(document, index) : [],
  );
  includeAliased(index);
  return leftOut.slice(0, index.inputs.length).flat();
}

function tooMany(limit: number, what: string, file: string | undefined): Diagnostic {
  const message = `This has more than ${formatCount(limit)} ${what} with its references, which is the limit.`;
  return { severity: "error", code: "too-large", message, file };
}

class OpenDocuments {
  readonly documents: SchemaDocument[] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** Set once the files together pass a limit. No more are read after that. */
  refusal: Diagnostic | undefined;
  private readonly catalogue: Catalogue;
  private readonly findFile: FindFile | undefined;
  private readonly byPath = new Map<string, SchemaDocument | undefined>();
  private readonly asked = new Set<string>();
  private length = 0;
  private values = 0;
  private countedDocuments = 0;

  constructor(catalogue: Catalogue, findFile?: FindFile) {
    this.catalogue = catalogue;
    this.findFile = findFile;
  }

  addInput({ path, text }: SourceFile, { value, diagnostics }: Result<SchemaDocument>): void {
    this.length += text.length;
    this.byPath.set(path, value);
    for (const found of diagnostics) this.diagnostics.push(found);
    if (value) this.keep(value);
  }

  /** Resolves to whether any file was found. */
  async addWanted(all: WantedFile[]): Promise<boolean> {
    const wanted = all.filter(({ uri }) => !this.asked.has(uri));
    const given = wanted
      .flatMap(({ address }) => this.catalogue.answering(address))
      // A base stands for its subtypes too, and those refer to it.
      .flatMap((file) => [
        file,
        ...(file.text.includes("discriminator") ? this.catalogue.referringTo(file) : []),
      ])
      .filter(({ path }) => !this.byPath.has(path));
    for (const file of given) await this.add(file);
    // What was given comes first, since an $id in it may settle what is wanted.
    if (given.length > 0) return true;
    let isFound = false;
    for (const { uri, path, address } of wanted) {
      this.asked.add(uri);
      const file = path === undefined || this.refusal ? undefined : this.findFile?.(path, address);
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
    if (value) this.keep(value);
  }

  private keep(document: SchemaDocument): void {
    // Reading a file has counted its own values, which is enough while it is alone.
    if (this.documents.push(document) === 1) return;
    for (const { root } of this.documents.slice(this.countedDocuments)) this.values += countValues(root);
    this.countedDocuments = this.documents.length;
    if (this.values > LIMITS.documentValues)
      this.refusal = tooMany(LIMITS.documentValues, "values", this.documents[0]?.path);
  }
}

async function isReferredTo(file: SourceFile, catalogue: Catalogue): Promise<boolean> {
  const referrers = catalogue.referringTo(file);
  if (referrers.length === 0) return false;
  const open = new OpenDocuments(catalogue);
  for (const one of [file, ...referrers]) await open.add(one);
  if (open.refusal) return false;
  const index = new SchemaIndex(open.documents);
  const isInFile = (node: JsonNode) => index.siteOf(node)?.owner.path === file.path;
  return [...index.targets].some(([referrer, target]) => isInFile(target) && !isInFile(referrer));
}
