import { child, type JsonNode, membersAt, stringAt, toValue } from "../../json/tree.ts";
import { hasOwnSchemaKey } from "../../json-schema/own-forms.ts";
import type { Conversion } from "../read/conversion.ts";
import type { MessageShape } from "./shape.ts";

// The editor target gives a root the key `$schema`, and so repeats a recursive root among the definitions without it.

/** Whether a message has no field for that key. `keep_json` needs one, unless annotations say what the fields were. */
export function dropsSchemaKey({ owner, annotation }: MessageShape, conversion: Conversion): boolean {
  if (!owner || !hasOwnSchemaKey(owner)) return false;
  if (annotation) return true;
  if (conversion.style.keepsAllJson) return false;
  const place = conversion.index.placeOf(child(child(owner, "properties"), "$schema") ?? owner);
  conversion.changed("This $schema key is only there for editors, so it gets no field.", place);
  return true;
}

/** The definition that is the root over again. */
export function copyOfRoot(start: JsonNode, { index }: Conversion): JsonNode | undefined {
  if (!hasOwnSchemaKey(start)) return undefined;
  const textOf = (node: JsonNode) =>
    JSON.stringify(
      [...membersAt(node, "properties")]
        .filter(([key]) => key !== "$schema")
        .map(([key, { value }]) => [key, toValue(value)]),
    );
  const [title, text] = [stringAt(start, "title"), textOf(start)];
  const document = index.siteOf(start)?.owner;
  return (document ? index.definitionsOf(document) : []).find(
    (node) => stringAt(node, "title") === title && textOf(node) === text,
  );
}
