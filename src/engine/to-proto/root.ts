import { child, type JsonNode, stringAt } from "../json/tree.ts";
import { ANY_KIND, distinctKinds, KIND, kindsOf, type Summary } from "../json-schema/summary.ts";
import { objectConstraints } from "./constraints.ts";
import { addField } from "./fields.ts";
import { pascalCase } from "./names.ts";
import type { PlannedMessage, PlannedType } from "./plan.ts";
import type { Need, Planning } from "./planning.ts";
import { ownForm } from "./scalars.ts";
import { fieldType, objectMessage } from "./types.ts";

/** A file that only collects definitions has no root of its own. */
export function isLibrary(node: JsonNode, planning: Planning): boolean {
  const { index } = planning.summaries;
  const site = index.siteOf(node);
  if (site?.parent) return false;
  if (site?.owner.isOpenApi || site?.owner.holdsSchemas) return true;
  const hasDefinitions = ["$defs", "definitions"].some((keyword) => child(node, keyword));
  return (
    hasDefinitions &&
    kindsOf(planning.summaries.of(node)) === ANY_KIND &&
    index.definitions.some((definition) => needsType(definition, planning))
  );
}

/** Whether a named schema becomes a message or an enum by itself, instead of being written out where it is used. */
export function needsType(node: JsonNode, planning: Planning): boolean {
  const summary = planning.summaries.of(node);
  const { owner, object, strings } = summary;
  if (ownForm(summary, planning)) return false;
  if (owner === node) return !planning.options.keep_json && kindsOf(summary) !== ANY_KIND;
  return (
    (object?.owner === node && (object.properties.size > 0 || object.isClosed)) ||
    (strings?.owner === node && strings.values.size > 1)
  );
}

export function rootName(node: JsonNode, planning: Planning): string {
  const { root_name: given } = planning.options;
  if (given) return /^[A-Z]\w*$/.test(given) ? given : pascalCase(given, "Root");
  const owner = planning.summaries.of(node).object?.owner;
  const title = stringAt(node, "title");
  const isPointedAt = planning.summaries.index.siteOf(node)?.parent !== undefined;
  const name = planning.nameOf(!title && !isPointedAt && owner ? owner : node);
  // Without a title the name comes from the file, which may well have been renamed since.
  const former = planning.previous.file?.messages[0]?.name;
  return former && !title && !isPointedAt && !planning.previous.find(name) ? former : name;
}

/** The message for the root schema, which is a wrapper unless the root is an object. */
export function planRoot(node: JsonNode, name: string, planning: Planning): PlannedMessage {
  const summary = planning.summaries.of(node);
  const { object } = summary;
  const need: Need = { name, scope: planning.top, place: planning.summaries.index.placeOf(node) };
  const kinds = distinctKinds(summary);
  const isMessage = object && kinds.includes(KIND.object) && (object.properties.size > 0 || object.isClosed);
  const isUnion =
    !planning.options.keep_json &&
    kindsOf(summary) !== ANY_KIND &&
    (kinds.length > 1 || (kinds[0] === KIND.object && object?.variants));
  const takeName = (facet: Pick<Summary, "owner">) => {
    facet.owner ??= node;
    planning.names.set(facet.owner, name);
  };
  let planned: PlannedType | undefined;
  if (isUnion) {
    takeName(kinds.length > 1 || !object ? summary : object);
    const { type } = fieldType(summary, need, planning);
    if (typeof type === "object" && type.kind === "message") planned = type;
  } else if (isMessage) {
    if (kinds.length > 1)
      planning.warn(
        "json-changes",
        "A message is always an object in JSON, so the root's other forms are left out.",
        need.place,
      );
    const facet = object.origin ? { ...object, origin: undefined } : object;
    takeName(facet);
    planned = objectMessage(facet, need, planning);
    if (facet.owner !== node)
      planned.comment.push(...objectConstraints({ ...summary, nodes: summary.nodes.slice(0, 1) }, planning));
  }
  if (planned?.kind === "message") return planned;

  const wrapper = planning.top.addMessage(name);
  planning.describe(wrapper, node, need);
  const fieldName =
    kinds.length === 1 && kinds[0] === KIND.array
      ? "values"
      : kinds.length === 1 && object?.extra
        ? "entries"
        : "value";
  const message = `Only an object with properties can be a message, so in JSON the root goes under the key "${fieldName}".`;
  if (planning.options.keep_json) planning.warn("json-changes", message, need.place);
  else planning.note("json-changes", message, need.place);
  // The root's name is the wrapper's now, so a type made for the same schema is nested in it.
  for (const facet of [summary.array, summary.strings, summary.object])
    if (facet?.owner === node) facet.owner = undefined;
  addField(wrapper, fieldName, summary, need.place, planning);
  return wrapper;
}
