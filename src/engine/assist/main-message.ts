import { type Message, type NamedType, outermost, type ProtoFile, typesUsedBy } from "../proto/model.ts";

const bare = (name: string) => name.replace(/[^a-z\d]/gi, "").toLowerCase();
const isEnvelope = ({ name }: Message) => /(Request|Response)$/.test(name);
const isNamedAfterFile = ({ name, file }: Message) =>
  bare(name) === bare(file.path.replace(/^.*\/|\.\w+$/g, ""));

/**
 * The message that some files are about: the one named after its file, or else the largest that no other holds or imports.
 * A service's requests and responses only wrap what matters, unless all else in their files is small.
 */
export function mainMessage(given: readonly ProtoFile[]): Message | undefined {
  const imported = new Set(given.flatMap(({ imports }) => imports.map(({ file }) => file)));
  const importers = given.filter((file) => !imported.has(file) && file.messages.length > 0);
  const files = importers.length > 0 ? importers : given;
  const messages = files.flatMap((file) => file.messages);
  const named = files.length === 1 ? messages.find(isNamedAfterFile) : undefined;
  if (named) return named;
  const resource = largestRoot(messages.filter((message) => !isEnvelope(message)));
  const envelope = largestRoot(messages.filter(isEnvelope));
  return (resource && resource.size * 8 >= (envelope?.size ?? 0) ? resource : envelope)?.message;
}

/** Its size is the number of fields in it and in all that it holds. */
function largestRoot(messages: readonly Message[]): { message: Message; size: number } | undefined {
  const all = messages.map((message) => ({ message, used: [...typesUsedBy(message)] }));
  const held = new Set(
    all.flatMap(({ message, used }) => used.map(outermost).filter((type) => type !== message)),
  );
  const roots = all.filter(({ message }) => !held.has(message));
  const fieldsIn = (type: NamedType) =>
    type.kind === "message" && !type.file.builtin ? type.fields.length : 0;
  return (roots.length > 0 ? roots : all)
    .map(({ message, used }) => ({ message, size: used.reduce((sum, type) => sum + fieldsIn(type), 0) }))
    .sort((a, b) => b.size - a.size)[0];
}
