import { finishingOrder } from "../../graph.ts";
import { groupBy } from "../../group-by.ts";
import { type JsonNode, stringAt } from "../../json/tree.ts";
import type { SchemaDocument } from "../../json-schema/documents.ts";
import { hasStructure } from "../../json-schema/infer.ts";
import type { SchemaIndex } from "../../json-schema/schema-index.ts";
import type { ToProtoOptions } from "../../options.ts";
import { byPath } from "../files/paths.ts";
import type { Previous } from "../previous/table.ts";
import { isSentence } from "../words.ts";
import { fileStem, schemaName } from "./schema-name.ts";

/** What of the open documents is converted, whether or not anything uses it. */
export interface Selection {
  /** Each after those that it refers to, and otherwise by path. */
  documents: readonly SchemaDocument[];
  /** The schemas that get a message whatever they are, so that payloads have one. */
  starts: readonly JsonNode[];
  /** The schemas that get a type if they call for one. */
  definitions: readonly JsonNode[];
}

/** `starts` has a schema of each input. With `split=files`, the files that they refer to are converted whole too. */
export function select(
  index: SchemaIndex,
  starts: readonly JsonNode[],
  { split, root }: ToProtoOptions,
): Selection {
  const { inputs } = index;
  if (split === "none")
    return { documents: inputs, starts, definitions: inputs.flatMap((input) => index.definitionsOf(input)) };
  const references = referencesAmong(index);
  const all = finishingOrder([...inputs.map((input) => ({ from: input, to: input })), ...references]);
  const reached = reachedFrom(inputs, references);
  const documents = all.filter((document) => reached.has(document));
  const whole = split === "files" ? documents : inputs;
  const roots = whole
    .filter(({ isOpenApi, holdsSchemas }) => !isOpenApi && !holdsSchemas)
    .map((one) => one.root);
  // A root is a named schema like any other here, since it may move into another file.
  for (const node of [...roots, ...starts]) index.named.add(node);
  const own = new Set(root || inputs.length === 1 ? starts : starts.filter(standsAlone(index, references)));
  const definitions = [
    ...roots.filter((node) => !own.has(node)),
    ...whole.flatMap((one) => index.definitionsOf(one)),
  ];
  return { documents, starts: [...own], definitions: [...new Set(definitions)] };
}

/** A root that another file refers to is a definition. One without structure, in a file that is referred to, only holds parts. */
function standsAlone(index: SchemaIndex, references: readonly Reference[]): (root: JsonNode) => boolean {
  const ownerOf = (node: JsonNode) => index.siteOf(node)?.owner;
  const targets = new Set(
    [...index.targets].filter(([from, to]) => ownerOf(from) !== ownerOf(to)).map(([, to]) => to),
  );
  const referredFiles = new Set(references.map(({ to }) => to.root));
  return (root) => !targets.has(root) && (hasStructure(root) || !referredFiles.has(root));
}

type Reference = { from: SchemaDocument; to: SchemaDocument };

function referencesAmong(index: SchemaIndex): Reference[] {
  // A document may take its definitions from another file without any `$ref` to each of them.
  const included = index.documents.flatMap((one) => index.definitionsOf(one).map((node) => [one.root, node]));
  const references = [...index.targets, ...included].flatMap((pair) => {
    const [from, to] = pair.map((node) => index.siteOf(node)?.owner);
    return from && to && from !== to ? { from, to } : [];
  });
  return references.sort((a, b) => (a.from === b.from ? byPath(a.to, b.to) : byPath(a.from, b.from)));
}

/** A file that was opened only because its name fitted is left alone. */
function reachedFrom(
  inputs: readonly SchemaDocument[],
  references: readonly Reference[],
): Set<SchemaDocument> {
  const outgoing = groupBy(references, ({ from }) => from);
  const reached = new Set(inputs);
  for (const document of reached) for (const { to } of outgoing.get(document) ?? []) reached.add(to);
  return reached;
}

/** A title that is a sentence makes a poor name, so the file gives one, unless the previous .proto has the other. */
export function nameSentencesByFile(index: SchemaIndex, previous: Previous): void {
  for (const { root, path } of index.documents) {
    if (index.givenNames.has(root) || !isSentence(stringAt(root, "title") ?? "")) continue;
    if (!previous.find(schemaName(root, index))) index.givenNames.set(root, fileStem(path));
  }
}
