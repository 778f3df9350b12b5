import { child, itemsAt, type JsonNode, type JsonObject, primitive } from "../../json/tree.ts";
import { ignoresRefSiblings } from "../../json-schema/documents.ts";
import { ANY_KIND, KIND, type Summary } from "../../json-schema/summary.ts";
import type { Conversion } from "../read/conversion.ts";
import type { MessageShape } from "./shape.ts";

/** Keys of which an object must have exactly one, and the schema whose `oneOf` says so. */
export interface KeyChoice {
  keys: string[];
  node: JsonObject;
}

const ASKS_NOTHING_MORE = /^(required|title|description|\$comment)$/;

/** The key of a branch such as `{"required": ["id"]}`. */
function onlyKeyOf(branch: JsonNode): string | undefined {
  const [key, other] = itemsAt(branch, "required").map(primitive);
  const keywords = branch.kind === "object" ? [...branch.members.keys()] : [];
  const isPlain = keywords.every(
    (keyword) =>
      ASKS_NOTHING_MORE.test(keyword) ||
      (keyword === "type" && primitive(child(branch, keyword)) === "object"),
  );
  return isPlain && typeof key === "string" && other === undefined ? key : undefined;
}

export function keyChoicesIn({ nodes }: Pick<Summary, "nodes">, { index }: Conversion): KeyChoice[] {
  return nodes.flatMap((node) => {
    if (index.targets.has(node) && ignoresRefSiblings(index.siteOf(node)?.owner.draft)) return [];
    const branches = itemsAt(node, "oneOf");
    const keys = [...new Set(branches.flatMap((branch) => onlyKeyOf(branch) ?? []))];
    return keys.length > 1 && keys.length === branches.length ? [{ keys, node }] : [];
  });
}

/** The same text for the same keys in any order. */
export const choiceId = ({ keys }: KeyChoice) => JSON.stringify(keys.toSorted());

export function keyChoicesOf(shape: MessageShape, conversion: Conversion): KeyChoice[] {
  const { owner, schema = owner, content, annotation, protoNames } = shape;
  if (!schema || content.form !== "object" || annotation) return [];
  // A choice between one field's two spellings goes without saying.
  const isOfSpellings = ({ keys }: KeyChoice) =>
    keys.some((key) => keys.includes(protoNames?.get(key) ?? ""));
  return keyChoicesIn(conversion.summaries.of(owner ?? schema), conversion).filter(
    (choice) => !isOfSpellings(choice),
  );
}

/** Whether a rule demands a member of this union's oneof. A union that allows null may have none. */
export function requiresMember(
  { owner, schema, content, place }: MessageShape,
  conversion: Conversion,
): boolean {
  if (!conversion.options.rules || content.form !== "union" || conversion.isInferred(place)) return false;
  const node = owner ?? schema;
  const { kinds } = node ? conversion.summaries.of(node) : content.summary;
  // Objects without a `type` allow null only by oversight.
  return (kinds & KIND.null) === 0 || (kinds === ANY_KIND && content.summary.kinds === KIND.object);
}
