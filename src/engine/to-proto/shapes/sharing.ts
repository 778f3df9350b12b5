import { groupBy } from "../../group-by.ts";
import { type JsonNode, toValue } from "../../json/tree.ts";
import type { Summary } from "../../json-schema/summary.ts";
import type { Conversion } from "../read/conversion.ts";
import { choiceId, keyChoicesOf, requiresMember } from "./exactly-one.ts";
import { type FieldShape, isShape, type TypeShape } from "./shape.ts";

/** These keywords are in the types of the fields already, or say nothing that reaches the .proto. */
const STRUCTURE =
  /^(\$.*|x-(?!proto|field-number|kubernetes-(list|validations)).*|type|properties|required|additionalProperties|items|prefixItems|(all|any|one)Of|examples?|definitions|discriminator)$/;
const PROSE = /^(title|description|markdownDescription)$/;

/**
 * Makes one type of equal inline types: those that were one in the previous .proto, and with `tidy` those that it
 * did not have. Returns the types that remain.
 */
export function shareEqualTypes(shapes: readonly TypeShape[], conversion: Conversion): TypeShape[] {
  const { sharesEqualTypes } = conversion.style;
  if (!sharesEqualTypes && conversion.previous.isEmpty) return [...shapes];
  const sharing = new Sharing(conversion);
  let remaining = [...shapes];
  // Types that were equal but for their inner types are equal once those are shared.
  for (let count = Infinity; remaining.length < count; ) {
    count = remaining.length;
    remaining = sharing.pass(remaining, sharesEqualTypes);
  }
  return remaining;
}

class Sharing {
  private readonly ids = new Map<object, number>();
  private readonly texts = new Map<JsonNode, { terms: string; prose: string }>();
  private readonly conversion: Conversion;

  constructor(conversion: Conversion) {
    this.conversion = conversion;
  }

  pass(shapes: readonly TypeShape[], sharesNewTypes: boolean): TypeShape[] {
    const standIns = new Map<TypeShape, TypeShape>();
    const merge = (others: readonly TypeShape[], first: TypeShape | undefined) => {
      for (const shape of others.filter((other) => other !== first && !other.owner)) {
        if (first) standIns.set(shape, Object.assign(first, { isShared: true }));
      }
    };
    for (const [old, successors] of groupBy(shapes, (shape) => shape.old)) {
      if (!old || successors.length === 1) continue;
      for (const equals of groupBy(successors, (shape) => this.signature(shape, false)).values())
        merge(equals, equals.find(({ owner }) => owner) ?? equals[0]);
    }
    const inline = sharesNewTypes ? shapes.filter((shape) => !shape.owner && !standIns.has(shape)) : [];
    const keyOf = (shape: TypeShape) =>
      this.fileOf(shape) + this.signature(shape, true) + this.choicesOf(shape);
    for (const equals of groupBy(inline, keyOf).values()) {
      const added = equals.filter(({ old }) => !old);
      merge(added, equals.find(({ old }) => old) ?? equals[0]);
    }
    for (const shape of shapes) {
      for (const field of shape.kind === "message" ? shape.fields : [])
        if (isShape(field.type)) field.type = standIns.get(field.type) ?? field.type;
    }
    return shapes.filter((shape) => !standIns.has(shape));
  }

  private signature(shape: TypeShape, withProse: boolean): string {
    const parts =
      shape.kind === "enum"
        ? shape.values.map(({ text, number, node }) =>
            JSON.stringify([text, number, withProse && node && this.textsOf(node)]),
          )
        : shape.fields.map((field) => this.fieldSignature(field, withProse));
    return `${shape.kind === "enum" ? shape.orElse : shape.content.form} ${parts.sort().join()}`;
  }

  /** Files that do not refer to each other should not import each other. */
  private fileOf({ place }: TypeShape): string {
    return this.conversion.options.split === "files" ? (place?.file ?? "") : "";
  }

  /** Only new types differ by this, since to split a type of the previous .proto would break its users. */
  private choicesOf(shape: TypeShape): string {
    if (shape.kind === "enum") return "";
    return `${requiresMember(shape, this.conversion)} ${keyChoicesOf(shape, this.conversion).map(choiceId).sort()}`;
  }

  private fieldSignature(field: FieldShape, withProse: boolean): string {
    const { key, name, type, isList, mapKey, isRequired, summary, inner } = field;
    const typeId = typeof type === "string" ? type : this.idOf(type);
    const said = (of: Summary | undefined) => [
      of?.kinds,
      of?.nodes
        .map((node) => this.textsOf(node))
        .flatMap(({ terms, prose }) => (withProse ? terms + prose : terms) || []),
    ];
    return JSON.stringify([key ?? name, typeId, isList, mapKey, isRequired, said(summary), said(inner)]);
  }

  /** What a schema says beside its structure. */
  private textsOf(node: JsonNode): { terms: string; prose: string } {
    const known = this.texts.get(node);
    if (known) return known;
    const members =
      node.kind === "object" ? [...node.members].filter(([keyword]) => !STRUCTURE.test(keyword)) : [];
    const textOf = (isProse: boolean) =>
      members
        .filter(([keyword]) => PROSE.test(keyword) === isProse)
        .map(([keyword, { value }]) => keyword + JSON.stringify(toValue(value)))
        .sort()
        .join();
    const texts = { terms: textOf(false), prose: textOf(true) };
    this.texts.set(node, texts);
    return texts;
  }

  private idOf(type: object): number {
    const id = this.ids.get(type) ?? this.ids.size;
    this.ids.set(type, id);
    return id;
  }
}
