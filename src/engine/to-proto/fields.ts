import type { Place } from "../diagnostic.ts";
import { child, type JsonNode, primitive } from "../json/tree.ts";
import { ANYTHING, KIND, kindsOf, type ObjectFacet, type Summary } from "../json-schema/summary.ts";
import { firstNode } from "../json-schema/term.ts";
import { defaultJsonName, mapEntryName } from "../proto/names.ts";
import { constrain, objectConstraints } from "./constraints.ts";
import { pascalCase, snakeCase } from "./names.ts";
import { isMessageType, type PlannedField, type PlannedMessage, pathOf, VALUE } from "./plan.ts";
import { descriptionOf, type Need, type Planning } from "./planning.ts";
import { excludedPair, twoSpellings } from "./spellings.ts";
import { fieldType, type Typed } from "./types.ts";

/** protoc takes a name in square brackets for an extension's. */
export function canBeJsonName(key: string): boolean {
  return key !== "" && !/^\[.*\]$/s.test(key) && !/[\0\p{Cs}]/u.test(key);
}

const jsonNames = new WeakMap<PlannedMessage, Set<string>>();

/** Takes a field's name. protoc also wants the JSON names that it derives to differ. */
function claimField(
  planned: PlannedMessage,
  wanted: string,
  isAcceptable: (name: string) => boolean = () => true,
): string {
  const derived =
    jsonNames.get(planned) ??
    new Set(planned.fields.map(({ name }) => name.replaceAll("_", "").toLowerCase()));
  jsonNames.set(planned, derived);
  const bare = (name: string) => name.replaceAll("_", "").toLowerCase();
  const name = planned.scope.claim(
    wanted,
    "_",
    (candidate) =>
      !derived.has(bare(candidate)) && !planned.scope.has(mapEntryName(candidate)) && isAcceptable(candidate),
  );
  derived.add(bare(name));
  return name;
}

interface FieldWishes {
  oneof?: string;
  jsonName?: string;
  isRequired?: boolean;
  typeFor?: (need: Need) => Typed;
}

/** Adds a field that no property stands for, such as a wrapper's. */
export function addField(
  planned: PlannedMessage,
  name: string,
  summary: Summary,
  place: Place | undefined,
  planning: Planning,
  wishes: FieldWishes = {},
): void {
  planned.fields.push(
    planField(planned, claimField(planned, name), summary, place, planning, { isRequired: true, ...wishes }),
  );
}

function planField(
  planned: PlannedMessage,
  name: string,
  summary: Summary,
  place: Place | undefined,
  planning: Planning,
  wishes: FieldWishes,
): PlannedField {
  const { oneof, jsonName, isRequired = false } = wishes;
  const isWrapped = jsonName === undefined && (name === "values" || name === "entries");
  const typeName = isWrapped ? "Items" : pascalCase(name, "Type");
  const need: Need = {
    name: typeName,
    scope: planned.scope,
    place,
    formerName: planning.previous.nestedTypeOf(pathOf(planned), name),
  };
  // A map's entry message takes this name, whatever is planned in the meantime.
  if (kindsOf(summary) & KIND.object && summary.object?.extra) planned.scope.take(mapEntryName(name));
  const typed = wishes.typeFor?.(need) ?? fieldType(summary, need, planning);
  const { type, isList, mapKey } = typed;
  const isNullable = (kindsOf(summary) & KIND.null) !== 0 && type !== VALUE && summary !== ANYTHING;
  if (isNullable && kindsOf(summary) !== KIND.null)
    planning.note(
      "json-changes",
      "Protobuf reads null as a field that is not set, and does not print it.",
      place,
    );
  // Without presence a zero, false or empty string would not be printed again.
  const needsPresence = !isRequired || isNullable || (planning.options.keep_json && !isMessageType(type));
  const owners: unknown[] =
    typeof type === "object" && type.kind !== "imported"
      ? [summary.owner, summary.object?.owner, summary.strings?.owner]
      : [];
  const ownNodes = summary.nodes.filter((node) => !owners.includes(node));
  const field: PlannedField = {
    name,
    jsonName,
    oneof,
    type,
    isList,
    mapKey,
    isOptional: needsPresence && !oneof && !isList && !mapKey,
    comment: jsonName === undefined ? [] : descriptionOf(ownNodes, name),
    deprecated: ownNodes.some((node) => primitive(child(node, "deprecated")) === true),
    origin: place,
    rules: [],
  };
  constrain(field, summary, typed.inner, isRequired && !isNullable && jsonName !== undefined, planning);
  return field;
}

/** The proto name of each key that is one field's second spelling, unless the previous .proto made two fields of them. */
function protoNamesOf(planned: PlannedMessage, facet: ObjectFacet, planning: Planning): Map<string, string> {
  const formerKeys = new Set(planning.previous.fields(pathOf(planned)).map(({ jsonName }) => jsonName));
  const pairs = [...twoSpellings(facet, planning.options.keep_json)];
  return new Map(pairs.filter(([json, name]) => !(formerKeys.has(json) && formerKeys.has(name))));
}

/** Gives a message a field for each property, except those in `done`. */
export function fillObject(
  planned: PlannedMessage,
  facet: ObjectFacet,
  planning: Planning,
  done: ReadonlySet<string> = new Set(),
): void {
  const { summaries, previous } = planning;
  const protoNames = protoNamesOf(planned, facet, planning);
  const secondKeys = new Set(protoNames.values());
  const properties = new Map<string, { summary: Summary; node?: JsonNode }>();
  for (const [key, { term }] of facet.properties) {
    if (!done.has(key) && !secondKeys.has(key) && kindsOf(summaries.of(term)) !== 0)
      properties.set(key, { summary: summaries.of(term), node: firstNode(term) });
  }
  // A key that is required but not described is a property all the same.
  for (const key of facet.isClosed ? [] : facet.required) {
    if (!facet.properties.has(key))
      properties.set(key, { summary: facet.extra ? summaries.of(facet.extra.term) : ANYTHING });
  }

  // Names are given in a fixed order, so that reordering the schema renames nothing.
  const former = previous.fieldNames(pathOf(planned));
  const formerNames = new Set(former.values());
  const rank = (key: string) => (former.has(key) ? 0 : snakeCase(key, "field") === key ? 1 : 2);
  const keys = [...properties.keys()]
    .map((key) => ({ key, rank: rank(key) }))
    .sort((a, b) => a.rank - b.rank || (a.key < b.key ? -1 : 1));
  const names = keys.map(({ key }) => {
    // Parsers take a field's proto name as a key too, so it must not be another field's key.
    const isOwn = (spelling: string) =>
      spelling === key || spelling === protoNames.get(key) || !facet.properties.has(spelling);
    const isAcceptable = (name: string) =>
      name === former.get(key) ||
      (isOwn(name) && !formerNames.has(name) && (canBeJsonName(key) || isOwn(defaultJsonName(name))));
    return [
      key,
      claimField(planned, former.get(key) ?? protoNames.get(key) ?? snakeCase(key, "field"), isAcceptable),
    ] as const;
  });
  for (const [key, name] of names)
    if (properties.get(key)?.summary.object?.extra) planned.scope.take(mapEntryName(name));
  const hasExtra = facet.extra && !facet.isClosed;
  const extraName =
    hasExtra && !planning.options.keep_json
      ? claimField(
          planned,
          "additional_properties",
          (name) => !properties.has(name) && !properties.has(defaultJsonName(name)),
        )
      : undefined;
  if (extraName) planned.scope.take(mapEntryName(extraName));

  const fields = new Map<string, PlannedField>();
  for (const [key, name] of names.toSorted(([a], [b]) => (a < b ? -1 : 1))) {
    const { summary = ANYTHING, node } = properties.get(key) ?? {};
    const place = node ? summaries.index.placeOf(node) : planned.origin;
    if (!canBeJsonName(key))
      planning.warn(
        "json-changes",
        `Protobuf cannot spell the key ${JSON.stringify(key)}, so in JSON it becomes "${defaultJsonName(name)}".`,
        place,
      );
    // A key that has lost its description but is still required keeps the type that it had.
    const before =
      summary === ANYTHING && !node
        ? previous.fields(pathOf(planned)).find((old) => old.name === name)
        : undefined;
    const kept = typeof before?.type === "string" && {
      type: before.type,
      isList: before.label === "repeated",
      mapKey: before.mapKey,
    };
    const field = planField(planned, name, summary, place, planning, {
      typeFor: kept ? () => kept : undefined,
      jsonName: canBeJsonName(key) ? key : defaultJsonName(name),
      isRequired: facet.required.has(key),
    });
    if (node) field.origin = planning.originOf(node);
    if (typeof field.type === "object" && field.type.kind !== "imported" && field.type.origin === place)
      field.type.origin = field.origin;
    fields.set(key, field);
  }
  for (const key of properties.keys()) {
    const field = fields.get(key);
    if (field) planned.fields.push(field);
  }

  const extraNode = facet.extra && firstNode(facet.extra.term);
  const extraPlace = extraNode && summaries.index.placeOf(extraNode);
  if (extraName) {
    planning.changed(
      `Keys that are not listed as properties move into a map under "${defaultJsonName(extraName)}".`,
      extraPlace,
    );
    const dictionary: Summary = {
      ...ANYTHING,
      kinds: KIND.object,
      object: { properties: new Map(), required: new Set(), isClosed: false, extra: facet.extra },
    };
    const typeFor = (need: Need): Typed => {
      const typed = fieldType(dictionary, need, planning);
      return typed.mapKey ? typed : { type: VALUE, mapKey: "string" };
    };
    planned.fields.push(planField(planned, extraName, dictionary, extraPlace, planning, { typeFor }));
  } else if (hasExtra) {
    planning.warn(
      "json-changes",
      "A message at the root cannot hold these free keys: protobuf rejects them, or drops them if told to ignore unknown fields.",
      extraPlace,
    );
  }
  if (!facet.owner) return;
  // That a field's two spellings exclude each other goes without saying once it is one field.
  const merged = new Set([...protoNames].map(([json, name]) => `${name} ${json}`));
  const own = summaries.of(facet.owner);
  const nodes = own.nodes.filter((node) => !merged.has(excludedPair(node)));
  planned.comment.push(...objectConstraints({ ...own, nodes }, planning));
}
