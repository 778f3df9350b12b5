import type { JsonNode } from "../../json/tree.ts";
import { LIMITS } from "../../limits.ts";
import { VALUE } from "../imported.ts";
import { matchFields } from "../previous/match/fields.ts";
import { chooseKeptTypes } from "../previous/match/kept-types.ts";
import type { Conversion } from "../read/conversion.ts";
import { decideRpcs, type RpcShape } from "../services/services.ts";
import { restoreAnnotated } from "./annotated.ts";
import { needsType } from "./definitions.ts";
import { copyOfRoot } from "./editor-root.ts";
import { fieldsOf } from "./fields.ts";
import { isLibrary, rootOf, wholeOf } from "./root.ts";
import type { FieldShape, Shapes, TypeShape } from "./shape.ts";
import { Shaper } from "./shaper.ts";
import { shareEqualTypes } from "./sharing.ts";
import { typeOfField } from "./types.ts";

/** Decides which messages and enums there are, and the type of each field. Nothing, if they are too many. */
export async function decideShapes(
  conversion: Conversion,
  usesAnnotations: boolean,
): Promise<(Shapes & { rpcs: RpcShape[] }) | undefined> {
  const { starts, options, summaries } = conversion;
  const shaper = new Shaper(conversion);
  const restored = await restoreAnnotated(
    usesAnnotations ? [...starts, ...conversion.definitions] : [],
    shaper,
  );
  const wanted = options.root
    ? []
    : conversion.definitions.filter((node) => !restored.annotated.has(node) && needsType(node, conversion));
  const roots = starts
    .filter((start) => !restored.annotated.has(start) && !isLibrary(start, conversion))
    .map((start) => rootOf(start, shaper));
  const covered = new Set(
    roots.flatMap(({ start, shape }) => {
      const copy = copyOfRoot(start, conversion);
      const copied = copy && summaries.of(copy).object;
      if (copied) shaper.known.set(copied, shape);
      return [wholeOf(start, conversion), shape.owner, copy];
    }),
  );
  const definitions = asFields(
    wanted.filter((node) => !covered.has(node)),
    conversion,
  );
  const rpcs = decideRpcs(shaper);
  if (!decideTypes(definitions, shaper)) return undefined;
  const all = shareEqualTypes(shaper.all, conversion);
  return { all, roots, definitions, rpcs, keptTypes: chooseKeptTypes(all), ...restored };
}

function asFields(definitions: readonly JsonNode[], { index, summaries }: Conversion): FieldShape[] {
  return definitions
    .map((node) => ({ node, pointer: index.pointerOf(node) }))
    .sort((a, b) => Number(a.pointer > b.pointer) - Number(a.pointer < b.pointer))
    .map(({ node }) => ({
      role: "part",
      name: "type",
      node,
      summary: summaries.of(node),
      place: index.placeOf(node),
      type: VALUE,
    }));
}

/**
 * A field's type may be a new message, whose fields then need types in turn. Fields that the previous .proto had
 * go first, so that a type is recognised where it was used before any new user asks for it.
 * Returns whether it came to an end within the limit.
 */
function decideTypes(definitions: readonly FieldShape[], shaper: Shaper): boolean {
  const [known, fresh]: [FieldShape[], FieldShape[]] = [[], []];
  for (const field of definitions)
    (field.node && shaper.oldTypes.onlyOfName(field.node) ? known : fresh).push(field);
  let [listed, nextKnown, nextFresh, members] = [0, 0, 0, 0];
  for (;;) {
    for (let shape = shaper.all[listed]; shape; shape = shaper.all[++listed]) {
      for (const field of listFields(shape, shaper)) (field.old ? known : fresh).push(field);
      members += 1 + (shape.kind === "message" ? shape.fields : shape.values).length;
      if (members > LIMITS.writtenMembers) return false;
    }
    const field = nextKnown < known.length ? known[nextKnown++] : fresh[nextFresh++];
    if (!field) return true;
    Object.assign(field, typeOfField(field, shaper));
  }
}

/** Returns the fields that still need a type. */
function listFields(shape: TypeShape, shaper: Shaper): FieldShape[] {
  if (shape.kind !== "message") return [];
  const fields = fieldsOf(shape, shaper);
  shape.fields = shape.fields.concat(fields);
  matchFields(shape, shaper);
  return fields;
}
