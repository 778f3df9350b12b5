import type { JsonNode } from "../../json/tree.ts";
import { VALUE } from "../imported.ts";
import type { Conversion } from "../read/conversion.ts";
import { restoreAnnotated } from "./annotated.ts";
import { fieldsOf } from "./fields.ts";
import { matchFields } from "./former/fields.ts";
import { isLibrary, needsType, rootName, rootShape } from "./root.ts";
import type { FieldShape, Shapes } from "./shape.ts";
import { Shaper } from "./shaper.ts";
import { typeOfField } from "./types.ts";

/** Decides which messages and enums there are, and the type of each field. */
export async function decideShapes(conversion: Conversion, usesAnnotations: boolean): Promise<Shapes> {
  const { start, options, summaries } = conversion;
  const shaper = new Shaper(conversion);
  const restored = await restoreAnnotated(usesAnnotations ? [start, ...conversion.definitions] : [], shaper);
  const wanted = options.root
    ? []
    : conversion.definitions.filter((node) => !restored.annotated.has(node) && needsType(node, conversion));
  const name = restored.annotated.has(start) || isLibrary(conversion) ? undefined : rootName(conversion);
  const rootOwner = name && (summaries.of(start).owner ?? summaries.of(start).object?.owner);
  const root = name === undefined ? undefined : { name, shape: rootShape(name, shaper) };
  const definitions = asFields(
    wanted.filter((node) => node !== rootOwner),
    conversion,
  );
  decideTypes(definitions, shaper);
  return { all: shaper.all, root, definitions, ...restored };
}

function asFields(definitions: readonly JsonNode[], { index, summaries }: Conversion): FieldShape[] {
  return definitions
    .map((node) => ({ node, pointer: index.pointerOf(node) }))
    .sort((a, b) => (a.pointer < b.pointer ? -1 : 1))
    .map(({ node }) => ({
      role: "part",
      name: "type",
      node,
      summary: summaries.of(node),
      place: index.placeOf(node),
      type: VALUE,
    }));
}

/** A field's type may be a new message, whose fields then need types in turn. */
function decideTypes(definitions: readonly FieldShape[], shaper: Shaper): void {
  for (const field of definitions) Object.assign(field, typeOfField(field, shaper));
  for (const shape of shaper.all) {
    if (shape.kind !== "message") continue;
    const fields = fieldsOf(shape, shaper);
    shape.fields = shape.fields.concat(fields);
    matchFields(shape);
    for (const field of fields) Object.assign(field, typeOfField(field, shaper));
  }
}
