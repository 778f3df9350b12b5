import { groupBy } from "../../group-by.ts";
import type { JsonNode } from "../../json/tree.ts";
import { sourceComment } from "../describe/comment-forms.ts";
import { folderOf } from "../files/paths.ts";
import type { Conversion } from "../read/conversion.ts";
import { fileStem, schemaName } from "../read/schema-name.ts";
import type { Shapes, TypeShape } from "../shapes/shape.ts";
import { pascalCase, snakeCase } from "../words.ts";
import type { Plan } from "./plan.ts";

const MOST_PATH_WORDS = 3;

/** A type that stands for a named schema. */
export interface Named {
  shape: TypeShape;
  name: string;
  /** Its file, from the folder that all share. */
  path: string;
  isRoot: boolean;
  /** Set when schemas in several files want its name. */
  qualifiedName?: string;
}

/** With `split`, the named types by their schemas. Where several files want one name, each puts its path in front. */
export function namedTypes({ all, roots }: Shapes, conversion: Conversion): Map<JsonNode, Named> {
  const { index, options } = conversion;
  const named = new Map<JsonNode, Named>();
  const rootNames = new Map(roots.map(({ shape, name }) => [shape, name]));
  for (const shape of options.split === "none" ? [] : all) {
    const site = shape.owner && index.siteOf(shape.owner);
    if (!site || shape.annotation || (shape.kind === "message" && shape.isOfRpc)) continue;
    const name = rootNames.get(shape) ?? schemaName(site.node, index);
    const isRoot = rootNames.has(shape) || !site.parent;
    named.set(site.node, { shape, name, path: conversion.pathsOf(site.owner).schema, isRoot });
  }
  for (const group of groupBy([...named.values()], ({ name }) => name).values())
    if (group.some(({ path }) => path !== group[0]?.path)) qualify(group);
  return named;
}

/** By the words of its path that the others do not all have. A file's root keeps the plain name, if it is the only one. */
function qualify(group: readonly Named[]): void {
  const wordsOf = (text: string) => snakeCase(text, "v").split("_");
  const paths = group.map(({ path }) => wordsOf(folderOf(path) + fileStem(path)));
  const common = paths.reduce((shared, words) => shared.filter((word) => words.includes(word)));
  const hasOneRoot = group.filter(({ isRoot }) => isRoot).length === 1;
  for (const [position, one] of group.entries()) {
    const said = [...common, ...wordsOf(one.name)];
    const telling =
      one.isRoot && hasOneRoot ? [] : (paths[position] ?? []).filter((word) => !said.includes(word));
    const prefix = telling.length > 0 ? pascalCase(telling.slice(-MOST_PATH_WORDS).join(" "), "V") : "";
    one.qualifiedName = prefix + one.name;
  }
}

/** Where a type's name does not show which schema it stands for, a comment tells a later run. */
export function saySources({ top }: Plan, named: ReadonlyMap<JsonNode, Named>): void {
  for (const type of top.types) {
    const source = type.shape.owner && named.get(type.shape.owner);
    if (source && (source.qualifiedName || source.name !== type.name))
      type.comment.push(sourceComment(source));
  }
}
