// The limits that the providers document for a schema in strict mode: OpenAI under "Supported schemas" in its
// guide to structured outputs, and Anthropic under "Schema rules".

import { formatCount } from "../../../limits.ts";
import { placeOf } from "../../../proto/model.ts";
import type { Context } from "../../context.ts";
import type { Definition, Schema } from "../../schema.ts";

const LIMITS = [
  { measure: "depth", most: 10, provider: "OpenAI", what: "levels of nested objects" },
  { measure: "keys", most: 5000, provider: "OpenAI", what: "keys" },
  { measure: "enumValues", most: 1000, provider: "OpenAI", what: "enum values" },
  { measure: "characters", most: 120_000, provider: "OpenAI", what: "characters in names and enum values" },
  {
    measure: "longEnum",
    most: 15_000,
    provider: "OpenAI",
    what: "characters in one enum of over 250 values",
  },
  { measure: "unions", most: 16, provider: "Anthropic", what: "unions (each nullable field is one)" },
] as const;

type Size = Record<(typeof LIMITS)[number]["measure"], number>;

const lengthOf = (texts: readonly unknown[]) =>
  texts.reduce((sum: number, text) => sum + `${text}`.length, 0);

const partsOf = ({ properties, items, anyOf = [] }: Schema) =>
  [...(properties?.values() ?? []), items, ...anyOf].filter((part) => typeof part === "object");

/** Each definition counts once, as it stands in the file, and its depth is that of its deepest use. */
function sizeOf(root: Definition): Size {
  const size: Size = { depth: 0, keys: 0, enumValues: 0, characters: 0, longEnum: 0, unions: 0 };
  const depths = new Map<Definition, number>();
  const pending = [{ schema: root.schema, depth: 0, counts: true }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { schema, counts } = next;
    // Past the limit the exact depth does not matter, and this ends the visits to a shared definition.
    const depth = Math.min(next.depth + Number(schema.type === "object"), LIMITS[0].most + 1);
    size.depth = Math.max(size.depth, depth);
    if (counts) add(schema, size);
    for (const part of partsOf(schema)) pending.push({ schema: part, depth, counts });
    const target = schema.$ref;
    if (!target || (depths.get(target) ?? -1) >= depth) continue;
    if (!depths.has(target)) size.characters += target.name.length;
    pending.push({ schema: target.schema, depth, counts: !depths.has(target) });
    depths.set(target, depth);
  }
  return size;
}

function add({ required: keys = [], enum: values = [], anyOf, type }: Schema, size: Size): void {
  size.keys += keys.length;
  size.enumValues += values.length;
  size.characters += lengthOf(keys) + lengthOf(values);
  if (values.length > 250) size.longEnum = Math.max(size.longEnum, lengthOf(values));
  if (anyOf || Array.isArray(type)) size.unions++;
}

export function noteLimits(root: Definition, context: Context): void {
  const size = sizeOf(root);
  for (const { measure, most, provider, what } of LIMITS) {
    if (size[measure] <= most || !root.type) continue;
    const remedy =
      measure === "unions"
        ? '"all_fields_required" makes fewer, and target=tool needs none'
        : "Use a smaller message, or target=tool";
    const message = `The schema of ${root.type.name} has more than ${formatCount(most)} ${what}, so ${provider}'s strict mode will refuse it. ${remedy}.`;
    context.note("not-in-strict-mode", message, placeOf(root.type));
  }
}
