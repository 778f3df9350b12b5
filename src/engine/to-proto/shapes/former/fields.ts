import type { MessageShape } from "../shape.ts";

/** Finds what each field was in the previous .proto. */
export function matchFields({ fields, former }: MessageShape): void {
  if (!former) return;
  const byName = new Map(former.fields.map((field) => [field.name, field]));
  const byKey = new Map(former.fields.map((field) => [field.jsonName, field]));
  for (const field of fields)
    field.former =
      field.key === undefined ? byName.get(field.name) : (byKey.get(field.key) ?? byName.get(field.key));
}
