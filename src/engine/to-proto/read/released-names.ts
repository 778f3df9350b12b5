import type { SchemaIndex } from "../../json-schema/schema-index.ts";
import type { Previous } from "../previous/table.ts";
import { schemaName } from "./schema-name.ts";

/** A schema that the previous .proto has under its own name keeps that, whatever key another file gives it. */
export function keepReleasedNames(index: SchemaIndex, previous: Previous): void {
  if (previous.isEmpty || index.aliased.size === 0) return;
  const wanted = new Set([...index.named].map((node) => schemaName(node, index)));
  for (const node of index.aliased) {
    const given = index.givenNames.get(node);
    if (given === undefined || previous.find(schemaName(node, index))) continue;
    index.givenNames.delete(node);
    const own = schemaName(node, index);
    if (!previous.find(own) || wanted.has(own)) index.givenNames.set(node, given);
  }
}
