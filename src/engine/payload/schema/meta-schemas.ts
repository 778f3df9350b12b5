import { DRAFTS, type Draft, readDocument, type SchemaDocument } from "../../json-schema/documents.ts";
import { SchemaIndex } from "../../json-schema/schema-index.ts";

const FOLDER = "meta-schema:";

export const isMeta = ({ path }: SchemaDocument) => path.startsWith(FOLDER);

/** A draft's meta-schema, and after it the vocabularies that it refers to. */
export async function metaSchemasOf(
  draft: Draft,
  respell = (text: string) => text,
): Promise<SchemaDocument[]> {
  const { META_TEXTS } = await import("./meta-texts.ts");
  const files = Object.entries(META_TEXTS)
    .filter(([path]) => path.includes(`-${draft}.`) || path.includes(`-${draft}/`))
    .sort(([a], [b]) => Number(a.includes("/meta/")) - Number(b.includes("/meta/")))
    .map(([, text], number) => ({ path: `${FOLDER}${draft}-${number}`, text: respell(text) }));
  const read = await Promise.all(files.map((file) => readDocument(file, "schema")));
  return read.flatMap(({ value }) => value ?? []);
}

/** The index with the meta-schemas that its references ask for, under whichever of http and https they do. */
export async function withMetaSchemas(index: SchemaIndex): Promise<SchemaIndex> {
  const added = new Map<string, SchemaDocument[]>();
  for (const uri of index.resources.wanted.keys()) {
    const [start, scheme = "", name] = /^(https?):\/\/json-schema\.org\/draft[-/]([\d-]+)\//.exec(uri) ?? [];
    const draft = DRAFTS.find((candidate) => candidate === name);
    if (start && draft && !added.has(start))
      added.set(start, await metaSchemasOf(draft, (text) => text.replace(/https?(?=:\/\/json-)/g, scheme)));
  }
  return added.size > 0 ? new SchemaIndex([...index.documents, ...[...added.values()].flat()]) : index;
}
