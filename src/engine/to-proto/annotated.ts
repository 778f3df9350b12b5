import { ANNOTATION_KEYWORD } from "../annotation.ts";
import { child, itemsAt, type JsonNode, membersAt, numberAt, primitive, stringAt } from "../json/tree.ts";
import { builtinsDeclaring } from "../proto/builtins.ts";
import { isScalar } from "../proto/model.ts";
import { isIdentifier, mapEntryName, qualify } from "../proto/names.ts";
import { fillObject } from "./fields.ts";
import { valuePrefix } from "./names.ts";
import type { PlannedEnum, PlannedField, PlannedMessage, PlannedType, ValueType } from "./plan.ts";
import { descriptionOf, type Planning } from "./planning.ts";
import type { Scope } from "./scope.ts";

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

/** Declares the types that `annotate` described, exactly as they were. Returns the type of each schema. */
export async function restoreAnnotated(
  found: readonly Annotated[],
  planning: Planning,
): Promise<Map<JsonNode, ValueType>> {
  const mainPackage = found[0]?.package;
  const byFullName = new Map<string, ValueType | undefined>();
  const importOf = async (fullName: string) => {
    if (!byFullName.has(fullName)) {
      const [path] = await builtinsDeclaring([fullName]);
      byFullName.set(fullName, path ? { kind: "imported", fullName, path } : undefined);
    }
    return byFullName.get(fullName);
  };
  const restored = new Map<JsonNode, ValueType>();
  const messages: [PlannedMessage, JsonNode][] = [];
  // The main package's types come first, so that they keep their names; an outer type comes before those in it.
  for (const entry of found.toSorted(
    (a, b) =>
      Number(a.package !== mainPackage) - Number(b.package !== mainPackage) || a.path.length - b.path.length,
  )) {
    const fullName = qualify(entry.package, entry.path.join("."));
    let type = entry.package === mainPackage ? byFullName.get(fullName) : await importOf(fullName);
    if (!type) {
      const outer = byFullName.get(qualify(entry.package, entry.path.slice(0, -1).join(".")));
      type = declare(
        entry,
        typeof outer === "object" && outer.kind === "message" ? outer.scope : planning.top,
        planning,
      );
      byFullName.set(fullName, type);
      if (type.kind === "message") messages.push([type, entry.node]);
      if (entry.package !== mainPackage)
        planning.note(
          "package-merged",
          `Types of ${entry.package || "no package"} are written into this one file and its package.`,
          type.origin,
        );
    }
    restored.set(entry.node, type);
    const { object, strings } = planning.summaries.of(entry.node);
    const facet = typeof type === "object" && type.kind === "message" ? object : strings;
    if (facet && typeof type === "object" && type.kind !== "imported") planning.types.set(facet, type);
  }
  for (const [message, node] of messages) {
    const done = new Set<string>();
    const seen = new Set<string>();
    for (const [key, { value }] of membersAt(node, "properties")) {
      const name = stringAt(child(value, ANNOTATION_KEYWORD), "type") ?? "";
      const field = restoreField(value, isScalar(name) ? name : await importOf(name.slice(1)), planning);
      if (!field) continue;
      done.add(key);
      if (seen.has(field.name)) continue;
      seen.add(field.name);
      message.fields.push(field);
      for (const taken of [field.name, field.oneof, field.mapKey && mapEntryName(field.name)])
        if (taken) message.scope.take(taken);
    }
    const facet = planning.summaries.of(node).object;
    // Properties that were added by hand have no annotation, and get fresh numbers.
    if (facet)
      planning.pending.push(() => fillObject(message, { ...facet, owner: undefined }, planning, done));
  }
  return restored;
}

function declare({ node, annotation, path }: Annotated, scope: Scope, planning: Planning): PlannedType {
  const name = scope.claim(path.at(-1) ?? "", "");
  const type = child(annotation, "values") ? scope.addEnum(name) : scope.addMessage(name);
  planning.describe(type, node, { name, scope });
  type.reservedNumbers = itemsAt(annotation, "reservedNumbers").map((range) => [
    numberAt(range, "0") ?? 0,
    numberAt(range, "1") ?? 0,
  ]);
  type.reservedNames = itemsAt(annotation, "reservedNames").map((item) => `${primitive(item)}`);
  if (type.kind === "enum") restoreValues(type, node, annotation, planning);
  return type;
}

function restoreValues(type: PlannedEnum, node: JsonNode, annotation: JsonNode, planning: Planning): void {
  const described = new Map(itemsAt(node, "oneOf").map((branch) => [stringAt(branch, "const"), branch]));
  const values = itemsAt(annotation, "values").flatMap((pair) => {
    const name = stringAt(pair, "0") ?? "";
    const branch = described.get(name);
    return isIdentifier(name)
      ? [
          {
            name: type.parent.claim(name, "_"),
            number: numberAt(pair, "1"),
            comment: branch ? descriptionOf([branch], name) : [],
          },
        ]
      : [];
  });
  const zero = values.find(({ number }) => number === 0);
  if (!zero) planning.note("zero-added", "proto3 needs a zero value, so this enum gets one.", type.origin);
  type.values = [
    zero ?? { name: type.parent.claim(`${valuePrefix(type.name)}UNSPECIFIED`, "_"), number: 0, comment: [] },
    ...values.filter((value) => value !== zero),
  ];
}

function restoreField(
  node: JsonNode,
  type: ValueType | undefined,
  planning: Planning,
): PlannedField | undefined {
  const annotation = child(node, ANNOTATION_KEYWORD);
  const [name = "", key = "", label, oneof] = ["name", "key", "label", "oneof"].map((keyword) =>
    stringAt(annotation, keyword),
  );
  const number = numberAt(annotation, "number");
  if (!type || !isIdentifier(name) || number === undefined || !isIdentifier(oneof ?? "none"))
    return undefined;
  const origin = planning.originOf(node);
  if (label === "required")
    planning.note(
      "constraint-dropped",
      "proto3 has no required fields, so this one becomes optional.",
      origin,
    );
  return {
    name,
    number,
    type,
    oneof,
    origin,
    isList: label === "repeated",
    isOptional: label === "optional" || label === "required",
    mapKey: isScalar(key) ? key : undefined,
    jsonName: stringAt(annotation, "jsonName"),
    comment: descriptionOf([node], name),
    deprecated: primitive(child(node, "deprecated")) === true,
    rules: [],
  };
}
