import { child, itemsAt, type JsonNode, primitive, stringAt } from "../../json/tree.ts";
import type { Summary } from "../../json-schema/summary.ts";
import type { Conversion } from "../read/conversion.ts";
import { schemaAt } from "../services/schemas.ts";

/** Where generators look for the names of an enum's values. */
export const NAME_LISTS = ["x-enum-varnames", "x-enumNames", "x-enum-names"];
/** Each is a list in the order of `enum`, or an object by value. */
const DESCRIPTIONS = [
  "x-enum-descriptions",
  "x-enumDescriptions",
  "enumDescriptions",
  "markdownEnumDescriptions",
];

/** What a schema says of each of its listed values, by the value as text. */
export function valueDescriptions(node: JsonNode): Map<string, string> {
  const given = DESCRIPTIONS.map((keyword) => child(node, keyword)).find(Boolean);
  const listed = itemsAt(node, "enum").map((value, position) => {
    const text = `${primitive(value)}`;
    return [text, primitive(given?.kind === "array" ? given.items[position] : child(given, text))] as const;
  });
  const microsoft = itemsAt(child(node, "x-ms-enum"), "values").map(
    (entry) => [`${primitive(child(entry, "value"))}`, stringAt(entry, "description")] as const,
  );
  const found = new Map<string, string>();
  for (const [value, text] of [...listed, ...microsoft])
    if (typeof text === "string" && text.trim() && !found.has(value)) found.set(value, text);
  return found;
}

/** A schema that describes one value of `source` alone, as a `const` would. */
export function describing(
  source: JsonNode,
  texts: readonly (string | undefined)[],
  conversion: Conversion,
): JsonNode | undefined {
  const description = texts.filter(Boolean).join("\n");
  return description ? schemaAt(source, { description }, conversion) : undefined;
}

/** For a field that stays a plain string or integer under `tidy`, and so has no place for what is said of its values. */
export function noteLostLabels({ nodes }: Summary, conversion: Conversion): void {
  if (!conversion.style.describesValues) return;
  for (const node of nodes) {
    const note = (keyword: string, message: string) =>
      conversion.note("left-out", message, conversion.index.placeOf(node, keyword));
    if (child(node, "x-extensible-enum"))
      note(
        "x-extensible-enum",
        "x-extensible-enum allows other values too, so this is no enum and its values are left out.",
      );
    for (const keyword of [...NAME_LISTS, ...DESCRIPTIONS, "x-ms-enum"].filter((one) => child(node, one)))
      note(keyword, `This does not become an enum, so what ${keyword} says of its values is left out.`);
  }
}
