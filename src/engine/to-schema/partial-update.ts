// In an update, a resource's REQUIRED fields may be left out when the field mask does not name them.
// See "Required" in https://google.aip.dev/203, and https://google.aip.dev/134 for the request's shape.

import { groupBy } from "../group-by.ts";
import { fieldBehaviours } from "../proto/features.ts";
import type { Field, Message } from "../proto/model.ts";
import { wellKnownName } from "../proto/well-known.ts";

/** A mask can lead into a message, but it takes a list or a map as a whole. */
function singularMessage({ type, label, mapKey }: Field): Message | undefined {
  return typeof type === "object" && type.kind === "message" && label !== "repeated" && !mapKey
    ? type
    : undefined;
}

function isUpdateMask(field: Field, request: Message): boolean {
  if (wellKnownName(field.type) !== "FieldMask") return false;
  const name = field.name.toLowerCase();
  return (
    /^update_?mask$/.test(name) || (/Update|Patch/.test(request.name) && !/read|response|return/.test(name))
  );
}

/** The fields of an update request that hold its resource. Other messages beside it, such as options, stay whole. */
function resourcesOf(request: Message): Field[] {
  if (!request.fields.some((field) => isUpdateMask(field, request))) return [];
  const candidates = request.fields.filter((field) => singularMessage(field) && !wellKnownName(field.type));
  const named = candidates.filter((field) => request.name.includes(singularMessage(field)?.name ?? ""));
  const marked = candidates.filter((field) => singularMessage(field)?.options.has("(google.api.resource)"));
  return [named, marked].find((fields) => fields.length > 0) ?? candidates;
}

/** Tells which fields hold a message that needs a partial definition. */
export class PartialUpdates {
  private readonly resources: ReadonlySet<Field>;
  /** The messages with a REQUIRED field, in themselves or in a message that a mask can lead into. */
  private readonly demanding = new Set<Message | undefined>();

  constructor(messages: readonly Message[]) {
    this.resources = new Set(messages.flatMap(resourcesOf));
    if (this.resources.size === 0) return;
    const fields = messages.flatMap((message) => message.fields);
    const users = groupBy(fields.filter(singularMessage), singularMessage);
    for (const field of fields)
      if (fieldBehaviours(field).includes("REQUIRED")) this.demanding.add(field.parent);
    for (const message of this.demanding)
      for (const { parent } of users.get(message) ?? []) this.demanding.add(parent);
  }

  holdsPartial(field: Field, isInPartial: boolean): boolean {
    return (isInPartial || this.resources.has(field)) && this.demanding.has(singularMessage(field));
  }
}
