import type { ToSchemaOptions } from "../options.ts";
import { isRequired } from "../proto/features.ts";
import { optionFlag, optionValues } from "../proto/literal.ts";
import type { Field, Message } from "../proto/model.ts";
import { pluginFlag } from "./plugin-options.ts";

/** Whether `all_fields_required`, as a flag or a message's option, covers this field. */
export function isRequiredByFlag(field: Field, message: Message, options: ToSchemaOptions): boolean {
  if (!options.all_fields_required && !pluginFlag(message, "message", "all_fields_required")) return false;
  return !field.oneof && !field.extendee && !(field.label === "optional" && field.file.syntax === "proto3");
}

/** Whether a payload may have to hold a message in this field. Erring towards yes only frees another field. */
function mayBeDemanded(field: Field, message: Message, options: ToSchemaOptions): boolean {
  if (
    field.label !== "repeated" &&
    !field.mapKey &&
    (isRequiredByFlag(field, message, options) || isRequired(field))
  )
    return true;
  if (field.oneof && optionFlag(field.oneof.options, "(buf.validate.oneof)", "required")) return true;
  if (field.options.size === 0) return false;
  const behaviours =
    field.label === "repeated" || field.mapKey
      ? []
      : optionValues(field.options, "(google.api.field_behavior)");
  return (
    behaviours.some((value) => value.kind === "identifier" && value.name === "REQUIRED") ||
    pluginFlag(field, "field", "required") ||
    field.options.has("(buf.validate.field)") ||
    field.options.has("(validate.rules)")
  );
}

/** The fields on a cycle of required messages. */
export function endlessFields(messages: readonly Message[], options: ToSchemaOptions): Set<Field> {
  return fieldsOnCycles(messages, (field, from) => mayBeDemanded(field, from, options));
}

/** Of the fields that count, those inside a strongly connected component (Kosaraju). */
export function fieldsOnCycles(
  messages: readonly Message[],
  counts: (field: Field, from: Message) => boolean,
): Set<Field> {
  const edges = messages.flatMap((from) =>
    from.fields.flatMap((field) => {
      const to = field.type;
      return typeof to === "object" && to.kind === "message" && counts(field, from)
        ? [{ field, from, to }]
        : [];
    }),
  );
  const [forward, backward] = [new Map<Message, Message[]>(), new Map<Message, Message[]>()];
  const link = (graph: typeof forward, from: Message, to: Message) =>
    graph.get(from)?.push(to) ?? graph.set(from, [to]);
  for (const { from, to } of edges) {
    link(forward, from, to);
    link(backward, to, from);
  }
  const finished: Message[] = [];
  const seen = new Set<Message>();
  for (const start of forward.keys()) {
    const stack = seen.has(start) ? [] : [start];
    seen.add(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = forward.get(top)?.pop();
      if (!next) finished.push(...stack.splice(-1));
      else if (!seen.has(next)) {
        seen.add(next);
        stack.push(next);
      }
    }
  }
  const component = new Map<Message, Message>();
  for (const leader of finished.reverse()) {
    const stack = [leader];
    for (let message = stack.pop(); message; message = stack.pop()) {
      if (component.has(message)) continue;
      component.set(message, leader);
      for (const earlier of backward.get(message) ?? []) stack.push(earlier);
    }
  }
  return new Set(
    edges.filter(({ from, to }) => component.get(from) === component.get(to)).map(({ field }) => field),
  );
}
