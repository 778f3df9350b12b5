import type { JsonNode } from "../json/tree.ts";
import { isForeign } from "../json-schema/documents.ts";
import { asksSomething } from "../json-schema/infer.ts";
import type { ProtoOutput } from "../to-proto/to-proto.ts";

/** A schema of a document that payloads can be checked against. */
export interface SchemaSubject {
  /** As the document calls it. */
  name: string;
  node: JsonNode;
  /** The full name of the message that stands for it, if one does. */
  message?: string;
}

/** Every named schema and every message, the default first. */
export function subjectsOf({
  index,
  schemas,
  typeName,
  model,
  document: main,
}: ProtoOutput): SchemaSubject[] {
  if (!main) return [];
  const definitions = new Set(index.definitionsOf(main).filter((node) => index.siteOf(node)?.owner === main));
  const prefix = `${model.inputs[0]?.package}.`;
  const nameOf = (node: JsonNode, message = "") => {
    if (node === main.root) return main.path;
    if (definitions.delete(node)) return index.givenNames.get(node) ?? index.siteOf(node)?.key ?? message;
    return message.startsWith(prefix) ? message.slice(prefix.length) : message;
  };
  const subjects: SchemaSubject[] = [...schemas].map(([message, node]) => ({
    name: nameOf(node, message),
    node,
    message,
  }));
  for (const node of [...definitions]) subjects.push({ name: nameOf(node), node });
  // A root can ask something of a payload although it makes no message.
  const isRootListed = subjects.some(({ node }) => node === main.root);
  const hasRootMessage = schemas.has(typeName ?? "");
  if (
    !hasRootMessage &&
    !isRootListed &&
    (subjects.length === 0 || (asksSomething(main.root) && !isForeign(main)))
  )
    subjects.unshift({ name: main.path, node: main.root });
  return subjects;
}

/** By its own name or its message's. Without a name, the default. */
export function findSubject(
  subjects: readonly SchemaSubject[],
  name: string | undefined,
): SchemaSubject | undefined {
  if (name === undefined) return subjects[0];
  return (
    subjects.find(({ message }) => message === name) ?? subjects.find((subject) => subject.name === name)
  );
}
