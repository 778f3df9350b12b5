import type { JsonNode } from "../../../json/tree.ts";
import { fileName } from "../../../json-schema/addresses.ts";
import type { Conversion } from "../../read/conversion.ts";
import { needsType } from "../../shapes/definitions.ts";
import type { OldFile, OldType } from "../table.ts";
import { overlap, Pairing } from "./pairing.ts";
import { keysOf } from "./traits.ts";

/** The previous file that was made for this schema's document. */
export function oldFileOf(node: JsonNode, conversion: Conversion): OldFile | undefined {
  const { index, previous, options } = conversion;
  const document = index.siteOf(node)?.owner;
  const [lone, other] = previous.files;
  if (!document || !lone) return undefined;
  const path = conversion.pathsOf(document).proto;
  if (other) return previous.fileAt(path);
  // A lone file may have been given from any folder, and for a lone input under any name.
  const isLoneInput = options.split === "none" || (index.inputs.length === 1 && index.inputs[0] === document);
  return isLoneInput || fileName(lone.path) === fileName(path) ? lone : undefined;
}

/** Among schemas and old types of one name, pairs those that are alone in one file. */
export function pairByFile(
  nodes: readonly JsonNode[],
  types: readonly OldType[],
  conversion: Conversion,
): Map<JsonNode, OldType> {
  if (nodes.length + types.length === 2) return new Map();
  const schemas: { node: JsonNode; old?: OldType }[] = nodes
    .filter((node) => conversion.starts.includes(node) || needsType(node, conversion))
    .map((node) => ({ node }));
  const signsOf = ({ node }: { node: JsonNode }) => {
    const document = conversion.index.siteOf(node)?.owner;
    return [document && conversion.pathsOf(document).schema, oldFileOf(node, conversion)];
  };
  new Pairing(schemas, types).by(signsOf, ({ source, file }) => source?.path ?? file);
  const keys = new Map(schemas.map(({ node }) => [node, keysIn(node, conversion)]));
  // A schema may have moved into the file that another of its name has left.
  const hasMoved = (node: JsonNode, old: OldType) => {
    const [now = new Set<string>(), before] = [keys.get(node), keysOf(old)];
    const likeness = overlap(now, before);
    if (likeness === 1) return false;
    return (
      types.some((type) => overlap(now, keysOf(type)) > likeness) &&
      [...keys.values()].some((others) => overlap(others, before) > likeness)
    );
  };
  return new Map(schemas.flatMap(({ node, old }) => (old && !hasMoved(node, old) ? [[node, old]] : [])));
}

function keysIn(node: JsonNode, { summaries }: Conversion): Set<string> {
  const { object, strings } = summaries.of(node);
  return new Set(
    object?.properties.keys() ?? [...(strings?.values.keys() ?? [])].map((text) => text.toUpperCase()),
  );
}
