import type { Conversion } from "../read/conversion.ts";
import { DEFAULT_PACKAGE } from "../read/read.ts";
import type { RpcShape } from "../services/services.ts";
import { isShape, type Shapes, type TypeShape } from "../shapes/shape.ts";
import { nameFields } from "./fields.ts";
import { placeKeptTypes } from "./kept-types.ts";
import { Namer } from "./namer.ts";
import { isPlanned, type Plan, type PlannedType } from "./plan.ts";
import { nameServices } from "./services.ts";
import { sharedNames } from "./shared.ts";

/** Gives every type, field and enum value a name that is legal and its own. */
export function nameShapes(shapes: Shapes & { rpcs: RpcShape[] }, conversion: Conversion): Plan {
  const { options, previous, start } = conversion;
  const namer = new Namer(sharedNames(shapes.all), conversion);
  const { top } = namer;
  for (const shape of shapes.all) declareAnnotated(shape, namer);
  placeKeptTypes(shapes.keptTypes, namer, conversion);
  if (shapes.root?.shape.owner) namer.reserve(shapes.root.shape.owner, shapes.root.shape, shapes.root.name);
  for (const { node, type } of shapes.definitions) if (node) namer.reserve(node, type);

  const rootShape = shapes.root?.shape ?? shapes.annotated.get(start);
  const root = rootShape && namer.use(rootShape, { name: "Root", scope: top });
  const isWrapper =
    rootShape && isShape(rootShape) && rootShape.kind === "message" && rootShape.content.form === "wrapper";
  // What a wrapper holds is the root itself, so it comes before the definitions.
  const early = isWrapper && typeof root === "object" && root.kind === "message" ? root : undefined;
  if (early) nameFields(early, namer, conversion);
  const services = nameServices(shapes.rpcs, namer, conversion);
  for (const { type, place } of shapes.definitions)
    namer.use(type, { name: "Type", scope: top, origin: place });
  for (const message of namer.messages) if (message !== early) nameFields(message, namer, conversion);
  return {
    package: options.package || (shapes.annotatedPackage ?? previous.files[0]?.package ?? DEFAULT_PACKAGE),
    top,
    services,
    options: [],
    imports: [],
    root: root && isPlanned(root) ? root : undefined,
  };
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
