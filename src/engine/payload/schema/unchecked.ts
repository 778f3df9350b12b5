import type { Diagnostic } from "../../diagnostic.ts";
import { type JsonNode, spanOf } from "../../json/tree.ts";
import type { Summaries } from "../../json-schema/summaries.ts";
import { ANYTHING, type Slot, type Summary } from "../../json-schema/summary.ts";
import { show } from "../words.ts";
import { likelyKey } from "./explain.ts";

const MOST_WARNINGS = 100;

/** Warns of what passes only because nothing looks at it. `spellings` gives a key's other names in the .proto. */
export function findUnchecked(
  root: JsonNode,
  schema: JsonNode,
  summaries: Summaries,
  file: string,
  spellings: (key: string) => readonly string[],
): Diagnostic[] {
  const found: Diagnostic[] = [];
  const inside = (slot: Slot | undefined) => (slot ? summaries.of(slot.term) : ANYTHING);
  const visit = (node: JsonNode, summary: Summary): void => {
    if (found.length >= MOST_WARNINGS) return;
    if (node.kind === "array") {
      for (const [index, item] of node.items.entries())
        visit(item, inside(summary.array?.tuple[index] ?? summary.array?.items));
    } else if (node.kind === "object") {
      const { object } = summary;
      for (const [key, { keySpan: span, value }] of node.members) {
        const slot = object?.properties.get(key) ?? object?.extra;
        const meant =
          slot || !object || object.isClosed
            ? undefined
            : (spellings(key).find((name) => object.properties.has(name)) ??
              likelyKey(key, [...object.properties.keys()]));
        if (meant !== undefined) {
          const fix = node.members.has(meant)
            ? undefined
            : {
                kind: "edit" as const,
                title: `Change to ${meant}`,
                file,
                edits: [{ span, text: JSON.stringify(meant) }],
              };
          const message = `The schema does not know the key ${show(key)}, so its value is not checked. Did you mean ${show(meant)}?`;
          found.push({ severity: "warning", code: "unchecked-key", message, file, span, fix });
        }
        visit(value, inside(slot));
      }
    } else if (typeof node.value === "number" && isInexact(node.value, node.text ?? "")) {
      const message = `This number is too large to be exact: it is read as ${Number.isFinite(node.value) ? BigInt(node.value) : node.value}. Write 64-bit integers in quotes.`;
      found.push({ severity: "warning", code: "inexact-number", message, file, span: spanOf(node) });
    }
  };
  visit(root, summaries.of(schema));
  return found;
}

function isInexact(value: number, text: string): boolean {
  if (!Number.isFinite(value)) return /\d/.test(text);
  return !Number.isSafeInteger(value) && /^-?\d+$/.test(text) && BigInt(text) !== BigInt(value);
}
