import { groupBy } from "../../group-by.ts";
import type { JsonNode } from "../../json/tree.ts";
import type { Conversion } from "../read/conversion.ts";
import { DEFAULT_PACKAGE } from "../read/read.ts";
import type { RpcShape } from "../services/services.ts";
import type { Shapes, TypeShape } from "../shapes/shape.ts";
import type { Named } from "./across-files.ts";
import { nameFields } from "./fields.ts";
import { placeKeptTypes } from "./kept-types.ts";
import { Namer } from "./namer.ts";
import { isPlanned, type Plan, type PlannedMessage, type PlannedType } from "./plan.ts";
import { nameServices } from "./services.ts";
import { sharedNames } from "./shared.ts";

/** Gives every type, field and enum value a name that is legal and its own. */
export function nameShapes(
  shapes: Shapes & { rpcs: RpcShape[] },
  named: ReadonlyMap<JsonNode, Named>,
  conversion: Conversion,
): Plan {
  const { options, previous, index } = conversion;
  const namer = new Namer(sharedNames(shapes.all), named, conversion);
  const { top } = namer;
  for (const shape of shapes.all) declareAnnotated(shape, namer);
  placeKeptTypes(shapes.keptTypes, namer, conversion);
  reserveNames(shapes, named, namer);

  const done = new Set<PlannedMessage>();
  const finish = (message: PlannedMessage) => {
    if (!done.has(message)) nameFields(message, namer, conversion);
    done.add(message);
    namer.messages.delete(message);
  };
  const roots: Plan["roots"] = new Map();
  const services: Plan["services"] = [];
  const batches = batchesOf(shapes, conversion);
  for (const batch of batches) {
    for (const { start, shape } of batch.roots) {
      const type = namer.use(shape, { name: "Root", scope: top });
      if (!isPlanned(type)) continue;
      roots.set(index.siteOf(start)?.owner, { start, type });
      // What a wrapper holds is the root itself, so it comes before the definitions.
      if (type.kind === "message" && type.shape.content.form === "wrapper") finish(type);
    }
    if (batch === batches.at(-1)) services.push(...nameServices(shapes.rpcs, namer, conversion));
    for (const { type: shape, place, node } of batch.definitions) {
      const type = namer.use(shape, { name: "Type", scope: top, origin: place });
      const site = node && index.siteOf(node);
      if (site && !site.parent && isPlanned(type)) roots.set(site.owner, { start: site.node, type });
    }
    for (const message of namer.messages) finish(message);
  }
  const packageName =
    options.package || (shapes.annotatedPackage ?? previous.files[0]?.package ?? DEFAULT_PACKAGE);
  return { package: packageName, top, services, roots };
}

/** Named schemas take their names before any inline type can, and plain names go before those made from a path. */
function reserveNames(
  { roots, definitions }: Shapes,
  named: ReadonlyMap<JsonNode, Named>,
  namer: Namer,
): void {
  const wishes = [
    ...roots.map(({ shape, name }) => ({ node: shape.owner, shape, name })),
    ...definitions.map(({ node, type }) => ({ node, shape: type, name: undefined })),
  ].map((wish) => ({ ...wish, qualified: wish.node && named.get(wish.node)?.qualifiedName }));
  for (const { node, shape, name, qualified } of wishes.sort(
    (a, b) => Number(!b.qualified) - Number(!a.qualified),
  ))
    if (node) namer.reserve(node, shape, qualified ?? name);
}

/** An inline type is nested where it is first used. So with `split` each file is named before those that refer to it. */
function batchesOf({ roots: plain, definitions, annotated }: Shapes, conversion: Conversion) {
  const { index, options, starts, documents } = conversion;
  const restored = [...annotated].filter(([node]) => starts.includes(node) || !index.siteOf(node)?.parent);
  const roots = [...plain, ...restored.map(([start, shape]) => ({ start, shape }))];
  if (options.split !== "files") return [{ roots, definitions }];
  const rootsOf = groupBy(roots, ({ start }) => index.siteOf(start)?.owner);
  const definitionsOf = groupBy(definitions, ({ node }) => node && index.siteOf(node)?.owner);
  return documents.map((one) => ({
    roots: rootsOf.get(one) ?? [],
    definitions: definitionsOf.get(one) ?? [],
  }));
}

function declareAnnotated(shape: TypeShape, namer: Namer): void {
  const { annotation } = shape;
  if (!annotation) return;
  const outer: PlannedType | undefined = annotation.outer && namer.planned.get(annotation.outer);
  const scope = outer?.kind === "message" ? outer.scope : namer.top;
  const planned = namer.add(shape, scope, scope.claim(annotation.name, ""));
  planned.reservedNumbers = annotation.reservedNumbers;
  planned.reservedNames = annotation.reservedNames;
  if (planned.kind === "message") namer.messages.add(planned);
}
