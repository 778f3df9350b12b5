import {
  ANYTHING,
  type ArrayFacet,
  KIND,
  kindsOf,
  type ObjectFacet,
  type Slot,
  type Summary,
} from "../../json-schema/summary.ts";
import { firstNode } from "../../json-schema/term.ts";
import { VALUE } from "../imported.ts";
import type { Conversion } from "../read/conversion.ts";
import { snakeCase } from "../words.ts";
import { dropsSchemaKey } from "./editor-root.ts";
import { membersOf } from "./members.ts";
import { type FieldShape, type MessageShape, NO_PROPERTIES } from "./shape.ts";
import type { Shaper } from "./shaper.ts";
import { mergedSpellings } from "./spellings.ts";

/** A message's fields, in the order written. Each is a Value until its type is decided. */
export function fieldsOf(shape: MessageShape, shaper: Shaper): FieldShape[] {
  const { content, place } = shape;
  const { conversion } = shaper;
  const part = (name: string, summary: Summary): FieldShape => ({
    role: "part",
    name,
    summary,
    place,
    type: VALUE,
  });
  switch (content.form) {
    case "wrapper":
      return [part(content.name, content.summary)];
    case "tuple":
      return positionsOf(content.facet, conversion).map(([name, summary]) => part(name, summary));
    case "union":
      return membersOf(content, shaper).map((member) => ({ ...member, role: "member", place, type: VALUE }));
    case "object":
      return [
        ...properties(shape, content.facet, conversion).filter(({ key = "" }) => !content.done?.has(key)),
        ...(content.facet.extra && !content.facet.isClosed ? otherKeys(content.facet.extra, conversion) : []),
      ];
  }
}

function positionsOf({ tuple, items }: ArrayFacet, { summaries }: Conversion): [string, Summary][] {
  const positions = tuple.map(({ term }, index): [string, Summary] => [
    `item_${index + 1}`,
    summaries.of(term),
  ]);
  if (items) positions.push(["rest", { ...ANYTHING, kinds: KIND.array, array: { items, tuple: [] } }]);
  return positions;
}

function properties(shape: MessageShape, facet: ObjectFacet, conversion: Conversion): FieldShape[] {
  const { summaries, index } = conversion;
  const protoNames = mergedSpellings(shape, facet, conversion.style.keepsAllJson);
  shape.protoNames = protoNames;
  const skipped = new Set(protoNames.values());
  if (dropsSchemaKey(shape, conversion)) skipped.add("$schema");
  const ownPlace = shape.owner ? conversion.originOf(shape.owner) : shape.place;
  const property = (key: string, summary: Summary, slot?: Slot): FieldShape => {
    const node = slot && firstNode(slot.term);
    return {
      role: "property",
      name: protoNames.get(key) ?? snakeCase(key, "field"),
      key,
      node,
      summary,
      place: node ? index.placeOf(node) : ownPlace,
      isRequired: facet.required.has(key),
      type: VALUE,
    };
  };
  const listed = [...facet.properties]
    .filter(([key, { term }]) => !skipped.has(key) && kindsOf(summaries.of(term)) !== 0)
    .map(([key, slot]) => property(key, summaries.of(slot.term), slot));
  // A key that is required but not described is a property all the same.
  const undescribed = [...(facet.isClosed ? [] : facet.required)]
    .filter((key) => !facet.properties.has(key))
    .map((key) => property(key, facet.extra ? summaries.of(facet.extra.term) : ANYTHING));
  return [...listed, ...undescribed];
}

function otherKeys(extra: Slot, conversion: Conversion): FieldShape[] {
  const node = firstNode(extra.term);
  const place = node && conversion.index.placeOf(node);
  if (!conversion.style.wrapsValues) {
    conversion.warn(
      "json-changes",
      "A message at the root cannot hold these free keys: protobuf rejects them, or drops them if told to ignore unknown fields.",
      place,
    );
    return [];
  }
  const summary = { ...ANYTHING, kinds: KIND.object, object: { ...NO_PROPERTIES, extra } };
  return [{ role: "extra", name: "additional_properties", summary, place, type: VALUE }];
}
