import type { JsonNode } from "../json/tree.ts";
import type { SchemaDocument } from "../json-schema/documents.ts";
import type { SchemaIndex } from "../json-schema/schema-index.ts";
import type { Mapping, Output } from "../output.ts";
import type { Model } from "../proto/model.ts";
import { qualify } from "../proto/names.ts";
import { type Stated, statedOfFields } from "./describe/stated.ts";
import type { PlannedFile } from "./files/layout.ts";
import { allTypes, type Plan, type PlannedType, pathOf } from "./names/plan.ts";
import type { Conversion } from "./read/conversion.ts";

/** One proto3 file. `checkerForSchema` takes it. */
export interface ProtoOutput extends Output {
  /** The output as our own front end read it, with the other outputs of its conversion. */
  model: Model;
  /** The messages that stand for a schema, by full name and the root first. Only the keys are promised: the values are internal. */
  schemas: Map<string, JsonNode>;
  /** @internal For the checker. */
  index: SchemaIndex;
  /** @internal The document that it stands for. */
  document?: SchemaDocument;
  /** @internal For the page, by the fields' full names. */
  statedOfFields(): Map<string, Stated>;
}

type PrintedFile = PlannedFile & { root?: PlannedType; text: string; mappings: Mapping[] };

export function outputsOf(
  files: readonly PrintedFile[],
  model: Model,
  plan: Plan,
  conversion: Conversion,
): ProtoOutput[] {
  const order = new Map(conversion.definitions.map((node, position) => [node, position]));
  return files.map(({ path, document, types, root, text, mappings }) => {
    const all = allTypes({ types });
    const start = plan.roots.get(document)?.start;
    const schemaOf = (type: PlannedType) => {
      if (type.kind !== "message") return undefined;
      const { owner, schema, content } = type.shape;
      if (type === root) return start;
      return owner && order.has(owner) && /object|union/.test(content.form) ? owner : schema;
    };
    const entries = all.flatMap((type) => {
      const node = schemaOf(type);
      return node ? [[qualify(plan.package, pathOf(type)), node] as const] : [];
    });
    // The root first, then the definitions as written, then the inline objects.
    const rank = (node: JsonNode) => (node === start ? -1 : (order.get(node) ?? order.size));
    return {
      name: path,
      typeName: root && all.includes(root) ? qualify(plan.package, pathOf(root)) : undefined,
      size: () => text.length,
      text: () => text,
      sourceMap: () => mappings,
      model,
      schemas: new Map(entries.sort(([, a], [, b]) => rank(a) - rank(b))),
      index: conversion.index,
      document,
      statedOfFields: () => statedOfFields(plan, conversion),
    };
  });
}
