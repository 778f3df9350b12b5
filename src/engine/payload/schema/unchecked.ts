import type { JsonNode, JsonObject } from "../../json/tree.ts";
import { ANYTHING, type ObjectFacet, type Slot, type Summary } from "../../json-schema/summary.ts";
import type { Finding } from "../finding.ts";
import { likelyKey, show } from "../words.ts";
import type { CompiledSchema } from "./compiled-schema.ts";

const MOST_WARNINGS = 100;

/** A key's other names in the .proto. */
export type OtherNames = (key: string) => readonly string[];

/** Warns of what passes only because the schema does not look at it. */
export function findUnchecked(
  payload: JsonNode,
  { root, summaries }: CompiledSchema,
  otherNames: OtherNames,
): Finding[] {
  const found: Finding[] = [];
  const path: string[] = [];
  const enter = (step: string, node: JsonNode, slot: Slot | undefined) => {
    path.push(step);
    visit(node, slot ? summaries.of(slot.term) : ANYTHING);
    path.pop();
  };
  const visit = (node: JsonNode, { array, object }: Summary): void => {
    if (found.length >= MOST_WARNINGS) return;
    if (node.kind === "array") {
      for (const [index, item] of node.items.entries())
        enter(`${index}`, item, array?.tuple[index] ?? array?.items);
    } else if (node.kind === "object") {
      for (const [key, { value }] of node.members) {
        const slot = object?.properties.get(key) ?? object?.extra;
        if (!slot && object && !object.isClosed) warnOfKey(key, node, object);
        enter(key, value, slot);
      }
    } else if (typeof node.value === "number" && isInexact(node.value, node.text ?? "")) {
      const message = `This number is too large to be exact: the schema's validator reads it as ${Number.isFinite(node.value) ? BigInt(node.value) : node.value}. Write 64-bit integers in quotes.`;
      found.push({ severity: "warning", code: "inexact-number", message, path: [...path] });
    }
  };
  const warnOfKey = (key: string, { members }: JsonObject, { properties }: ObjectFacet) => {
    const meant =
      otherNames(key).find((name) => properties.has(name)) ?? likelyKey(key, [...properties.keys()]);
    if (meant === undefined) return;
    found.push({
      severity: "warning",
      code: "unchecked-key",
      message: `The schema does not know the key ${show(key)}, so its value is not checked. Did you mean ${show(meant)}?`,
      path: [...path, key],
      isOnKey: true,
      suggestion: members.has(meant) ? undefined : meant,
    });
  };
  visit(payload, summaries.of(root));
  return found;
}

function isInexact(value: number, text: string): boolean {
  if (!Number.isFinite(value)) return /\d/.test(text);
  return !Number.isSafeInteger(value) && /^-?\d+$/.test(text) && BigInt(text) !== BigInt(value);
}
