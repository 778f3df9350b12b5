import {
  checkerForSchema,
  loadAssist,
  type Result,
  schemaExcerpt,
  stringAt,
  subjectsOf,
  toProto,
  toValue,
} from "../engine/index.ts";
import { PREVIOUS_PATH, type Request } from "./api.ts";
import type { Session } from "./session.ts";

export async function schemaSession({ files, active, options, previous }: Request): Promise<Result<Session>> {
  const schema = files[active] ?? { path: "schema.json", text: "" };
  const input = {
    schema,
    others: files.filter((file) => file !== schema),
    options,
    previous: previous ? { path: PREVIOUS_PATH, text: previous } : undefined,
  };
  const { value: output, diagnostics } = await toProto(input);
  if (!output) return { diagnostics };
  const { index } = output;
  const [main] = index.documents;
  const subjects = await subjectsOf(output);
  const named = (name: string | undefined) =>
    subjects.find((subject) => subject.name === name) ??
    subjects.find(({ message }) => name && message === name);
  const definitions = new Set(index.definitions.filter((node) => index.siteOf(node)?.owner === main));
  // The schema of an rpc's message is put together from parts, so no pointer leads to it.
  const isWritten = (node: (typeof subjects)[number]["node"]) =>
    main && index.follow(main.root, index.pointerOf(node)) === node;
  const value: Session = {
    model: output.model,
    outputs: [output],
    subjects: [...new Set(subjects.map(({ name }) => name))],
    subjectNamed: (name) => named(name)?.name,
    typeOf: (subject) => output.model.types.get(named(subject)?.message ?? ""),
    // Where there is a root, payloads are meant for that, whichever of its parts is being edited.
    outline: () =>
      subjects
        .filter(({ node, message }) => !output.typeName && message && definitions.has(node))
        .map(({ name, node }) => ({
          name,
          span: { start: index.placeOf(node).span?.start ?? node.start, end: node.end },
        })),
    main: () => subjects[0]?.name,
    missingFrom: () => [
      ...new Set([...index.unreachable.keys()].flatMap((node) => stringAt(node, "$ref") ?? [])),
    ],
    rootsOf({ typeName = "" }) {
      const root = output.model.types.get(typeName);
      const declared = output.model.inputs.flatMap((file) => [
        ...file.services,
        ...file.messages,
        ...file.enums,
      ]);
      return [...new Set([...(root ? [root] : []), ...declared])];
    },
    facts: async () => (await loadAssist()).schemaFacts(output),
    checker: (name) => checkerForSchema(input, output, name),
    schemaText(name) {
      const node = named(name)?.node;
      if (!node || main?.root.kind !== "object" || !isWritten(node)) return undefined;
      const pointer = node === main.root ? {} : { $ref: `#${index.pointerOf(node)}` };
      return JSON.stringify(Object.assign({}, toValue(main.root), pointer));
    },
    excerpt(name, _, withComments) {
      const node = named(name)?.node;
      // Embedded schemas take their names from the parts that an excerpt would cut away.
      return node && isWritten(node) && !main?.isInferred && !main?.embedded
        ? schemaExcerpt(index, node, withComments)
        : undefined;
    },
  };
  return { value, diagnostics };
}
