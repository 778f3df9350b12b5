import { groupBy } from "../../../group-by.ts";
import type { NamedType } from "../../../proto/model.ts";
import { type FieldShape, isShape, type TypeShape } from "../../shapes/shape.ts";

/** One former type may have become several. Its name and place go to the one that has changed least. */
export function chooseKeptTypes(shapes: readonly TypeShape[]): Map<NamedType, TypeShape> {
  const keptTypes = new Map<NamedType, TypeShape>();
  // Inner types first, since a field whose type loses its name has changed too.
  for (const [former, successors] of groupBy(shapes.toReversed(), (shape) => shape.former)) {
    const ranked = successors
      .reverse()
      .map((shape) => ({ shape, changes: successors.length > 1 ? changesIn(shape, keptTypes) : 0 }));
    const [first] = ranked.sort(
      (a, b) => Number(!a.shape.owner) - Number(!b.shape.owner) || a.changes - b.changes,
    );
    if (former && first) keptTypes.set(former, first.shape);
  }
  return keptTypes;
}

function changesIn(shape: TypeShape, keptTypes: ReadonlyMap<NamedType, TypeShape>): number {
  const isKept = ({ type, former }: FieldShape) => {
    if (typeof former?.type !== "object") return type === former?.type;
    return !isShape(type) || (keptTypes.get(former.type) ?? type) === type;
  };
  const [now, kept, before] =
    shape.kind === "message"
      ? [shape.fields, shape.fields.filter(isKept), shape.former?.fields]
      : [shape.values, shape.values.filter(({ former }) => former), shape.former?.values];
  return now.length + (before?.length ?? 0) - 2 * kept.length;
}
