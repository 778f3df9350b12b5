import { ANNOTATION_KEYWORD } from "../../annotation.ts";
import { child, itemsAt, type JsonNode, membersAt, numberAt, primitive, stringAt } from "../../json/tree.ts";
import { ANYTHING } from "../../json-schema/summary.ts";
import { builtinsDeclaring, isCommonImport } from "../../proto/builtins.ts";
import { isScalar } from "../../proto/model.ts";
import { isIdentifier, qualify } from "../../proto/names.ts";
import { asEnum, asMessage } from "../previous/table.ts";
import {
  type FieldShape,
  isShape,
  type MessageShape,
  NO_PROPERTIES,
  type Shapes,
  type ShapeType,
  type TypeShape,
  type ValueShape,
} from "./shape.ts";
import type { Shaper } from "./shaper.ts";

interface Annotated {
  node: JsonNode;
  annotation: JsonNode;
  package: string;
  path: string[];
}

const isDottedName = (text: string) => text.split(".").every(isIdentifier);

export function annotatedTypes(nodes: readonly JsonNode[]): Annotated[] {
  return nodes.flatMap((node) => {
    const annotation = child(node, ANNOTATION_KEYWORD);
    const [name = "", packageName = ""] = [stringAt(annotation, "name"), stringAt(annotation, "package")];
    const isSound =
      annotation &&
      !child(annotation, "number") &&
      isDottedName(name) &&
      (packageName === "" || isDottedName(packageName));
    return isSound ? [{ node, annotation, package: packageName, path: name.split(".") }] : [];
  });
}

/** The types that `annotate` described, exactly as they were. */
export async function restoreAnnotated(
  nodes: readonly JsonNode[],
  shaper: Shaper,
): Promise<Pick<Shapes, "annotated" | "annotatedPackage">> {
  const found = annotatedTypes(nodes);
  const mainPackage = found[0]?.package;
  const types = new TypesByName();
  const annotated = new Map<JsonNode, ShapeType>();
  // The main package's types come first, so that they keep their names; an outer type comes before those in it.
  const rank = (entry: Annotated) => Number(entry.package !== mainPackage);
  for (const entry of found.toSorted((a, b) => rank(a) - rank(b) || a.path.length - b.path.length)) {
    const fullName = qualify(entry.package, entry.path.join("."));
    const isForeign = entry.package !== mainPackage;
    const known = isForeign ? await types.findOrImport(fullName) : types.get(fullName);
    const type = known ?? declare(entry, types, shaper);
    if (!known && isForeign) {
      const message = `Types of ${entry.package || "no package"} are written into this one file and its package.`;
      shaper.conversion.note("package-merged", message, shaper.conversion.originOf(entry.node));
    }
    types.set(fullName, type);
    annotated.set(entry.node, type);
    const { object, strings } = shaper.conversion.summaries.of(entry.node);
    const facet = isShape(type) && (type.kind === "message" ? object : strings);
    if (facet) shaper.known.set(facet, type);
  }
  for (const shape of shaper.all) if (shape.kind === "message") await restoreFields(shape, types, shaper);
  return { annotated, annotatedPackage: mainPackage };
}

class TypesByName extends Map<string, ShapeType | undefined> {
  async findOrImport(fullName: string): Promise<ShapeType | undefined> {
    if (!this.has(fullName)) {
      const path = (await builtinsDeclaring([fullName])).find(isCommonImport);
      this.set(fullName, path ? { kind: "imported", fullName, path } : undefined);
    }
    return this.get(fullName);
  }
}

function declare(entry: Annotated, types: TypesByName, shaper: Shaper): TypeShape {
  const { node: owner, annotation: source, path } = entry;
  const { previous, summaries } = shaper.conversion;
  const outer = types.get(qualify(entry.package, path.slice(0, -1).join(".")));
  const annotation = {
    name: path.at(-1) ?? "",
    outer: typeof outer === "object" && outer.kind === "message" ? outer : undefined,
    reservedNumbers: itemsAt(source, "reservedNumbers").map((range): [number, number] => [
      numberAt(range, "0") ?? 0,
      numberAt(range, "1") ?? 0,
    ]),
    reservedNames: itemsAt(source, "reservedNames").map((item) => `${primitive(item)}`),
  };
  const before = previous.find(annotation.outer ? path.join(".") : annotation.name);
  if (child(source, "values"))
    return shaper.add({ kind: "enum", owner, annotation, old: asEnum(before), values: valuesOf(entry) });
  const content = { form: "object", facet: summaries.of(owner).object ?? NO_PROPERTIES } as const;
  return shaper.add({ kind: "message", owner, annotation, old: asMessage(before), content, fields: [] });
}

function valuesOf({ node, annotation }: Annotated): ValueShape[] {
  const described = new Map(itemsAt(node, "oneOf").map((branch) => [stringAt(branch, "const"), branch]));
  return itemsAt(annotation, "values")
    .map((pair) => ({ text: stringAt(pair, "0") ?? "", number: numberAt(pair, "1") }))
    .filter(({ text }) => isIdentifier(text))
    .map((value) => ({ ...value, node: described.get(value.text) }));
}

/** Properties that were added by hand have no annotation, and are left to become fields as any other does. */
async function restoreFields(shape: MessageShape, types: TypesByName, shaper: Shaper): Promise<void> {
  const done = new Set<string>();
  const byName = new Map<string, FieldShape>();
  for (const [key, { value }] of membersAt(shape.owner, "properties")) {
    const name = stringAt(child(value, ANNOTATION_KEYWORD), "type") ?? "";
    const field = restoreField(value, isScalar(name) ? name : await types.findOrImport(name.slice(1)));
    if (!field) continue;
    if (field.annotation?.label === "required") {
      const message = "proto3 has no required fields, so this one becomes optional.";
      shaper.conversion.note("constraint-dropped", message, shaper.conversion.originOf(value));
    }
    done.add(key);
    if (!byName.has(field.name)) byName.set(field.name, field);
  }
  shape.fields = [...byName.values()];
  if (shape.content.form === "object") shape.content.done = done;
}

function restoreField(node: JsonNode, type: ShapeType | undefined): FieldShape | undefined {
  const source = child(node, ANNOTATION_KEYWORD);
  const [name = "", key = "", label, oneof, jsonName] = ["name", "key", "label", "oneof", "jsonName"].map(
    (keyword) => stringAt(source, keyword),
  );
  const number = numberAt(source, "number");
  if (!type || !isIdentifier(name) || number === undefined || !isIdentifier(oneof ?? "none"))
    return undefined;
  return {
    role: "property",
    name,
    node,
    summary: ANYTHING,
    type,
    isList: label === "repeated",
    mapKey: isScalar(key) ? key : undefined,
    annotation: { name, number, label, oneof, jsonName },
  };
}
