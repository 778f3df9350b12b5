import { groupBy } from "../../../group-by.ts";
import { type FieldShape, isShape, type TypeShape } from "../../shapes/shape.ts";
import type { OldType } from "../table.ts";

/** One old type may have become several. Its name and place go to the one that has changed least. */
export function chooseKeptTypes(shapes: readonly TypeShape[]): Map<OldType, TypeShape> {
  const keptTypes = new Map<OldType, TypeShape>();
  // Inner types first, since a field whose type loses its name has changed too.
  for (const [old, successors] of groupBy(shapes.toReversed(), (shape) => shape.old)) {
    const ranked = successors
      .reverse()
      .map((shape) => ({ shape, changes: successors.length > 1 ? changesIn(shape, keptTypes) : 0 }));
    const [first] = ranked.sort(
      (a, b) => Number(!a.shape.owner) - Number(!b.shape.owner) || a.changes - b.changes,
    );
    if (old && first) keptTypes.set(old, first.shape);
  }
  return keptTypes;
}

function changesIn(shape: TypeShape, keptTypes: ReadonlyMap<OldType, TypeShape>): number {
  const isKept = ({ type, old }: FieldShape) => {
    if (typeof old?.type !== "object") return type === old?.type;
    return !isShape(type) || (keptTypes.get(old.type) ?? type) === type;
  };
  const [now, kept, before] =
    shape.kind === "message"
      ? [shape.fields, shape.fields.filter(isKept), shape.old?.fields]
      : [shape.values, shape.values.filter(({ old }) => old), shape.old?.values];
  return now.length + (before?.length ?? 0) - 2 * kept.length;
}
