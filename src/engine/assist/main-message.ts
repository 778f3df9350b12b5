import { type Message, type NamedType, outermost, type ProtoFile, typesUsedBy } from "../proto/model.ts";

const bare = (name: string) => name.replace(/[^a-z\d]/gi, "").toLowerCase();
const isEnvelope = ({ name }: Message) => /(Request|Response)$/.test(name);

/**
 * The message that some files are about: one that no other holds or imports, named after its file or else the largest.
 * The requests and responses of a service count only where there is nothing else.
 */
export function mainMessage(given: readonly ProtoFile[]): Message | undefined {
  const imported = new Set(given.flatMap(({ imports }) => imports.map(({ file }) => file)));
  const importers = given.filter((file) => !imported.has(file) && file.messages.length > 0);
  const files = importers.length > 0 ? importers : given;
  const all = files.flatMap((file) => file.messages);
  const messages = all.every(isEnvelope) ? all : all.filter((message) => !isEnvelope(message));
  const isNamedAfterFile = ({ name, file }: Message) =>
    bare(name) === bare(file.path.replace(/^.*\/|\.\w+$/g, ""));
  const named = files.length === 1 ? messages.find(isNamedAfterFile) : undefined;
  if (named) return named;
  const uses = new Map(messages.map((message) => [message, typesUsedBy(message)]));
  const held = new Set<NamedType>(
    [...uses].flatMap(([message, used]) => [...used].map(outermost).filter((type) => type !== message)),
  );
  const roots = messages.filter((message) => !held.has(message));
  const sizeOf = (message: Message) =>
    [...(uses.get(message) ?? [])].reduce(
      (sum, type) => sum + (type.kind === "message" && !type.file.builtin ? type.fields.length : 0),
      0,
    );
  return (roots.length > 0 ? roots : messages)
    .map((message) => ({ message, size: sizeOf(message) }))
    .sort((a, b) => b.size - a.size)[0]?.message;
}
