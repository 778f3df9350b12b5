import { groupRepeats, hasErrors, type Result, type SourceFile } from "../diagnostic.ts";
import type { JsonNode } from "../json/tree.ts";
import type { SchemaDocument } from "../json-schema/documents.ts";
import { openSchema, type SchemaFiles } from "../json-schema/open.ts";
import type { SchemaIndex } from "../json-schema/schema-index.ts";
import { Summaries } from "../json-schema/summaries.ts";
import { resolveOptions, type ToProtoOptions } from "../options.ts";
import type { Output } from "../output.ts";
import { compileProto } from "../proto/compile.ts";
import type { Model } from "../proto/model.ts";
import { isIdentifier, qualify } from "../proto/names.ts";
import { annotatedTypes, restoreAnnotated } from "./annotated.ts";
import { protoFileName } from "./names.ts";
import { assignNumbers } from "./numbering.ts";
import { allTypes, type PlannedType, pathOf, type ValueType } from "./plan.ts";
import { Planning } from "./planning.ts";
import { Previous } from "./previous.ts";
import { printProto } from "./print.ts";
import { isLibrary, needsType, planRoot, rootName } from "./root.ts";
import { fieldType } from "./types.ts";

const DEFAULT_PACKAGE = "example.v1";

export interface ProtoOutput extends Output {
  /** The output as our own front end read it. */
  model: Model;
  /** The schema that each message stands for, by the message's full name. The root comes first. */
  schemas: Map<string, JsonNode>;
  index: SchemaIndex;
}

export interface ToProtoInput extends SchemaFiles {
  /** An earlier output, whose numbers are kept. */
  previous?: SourceFile;
  options?: Partial<ToProtoOptions>;
}

/** Converts a JSON Schema, an OpenAPI document or plain data to one proto3 file that compiles. */
export async function toProto(input: ToProtoInput): Promise<Result<ProtoOutput>> {
  const { previous: previousFile } = input;
  const options = resolveOptions("to-proto", input.options);
  const { value: index, diagnostics: found } = await openSchema(input, options.input);
  const main = index?.documents[0];
  if (!index || !main) return { diagnostics: found };
  const refuse = (message: string): Result<never> => ({
    diagnostics: [...found, { severity: "error", code: "bad-option", message }],
  });
  const parts = options.package.split(".");
  if (options.package && (!parts.every(isIdentifier) || parts.length > 100 || options.package.length > 511)) {
    return refuse(
      `${JSON.stringify(options.package)} is not a package name. Write identifiers joined by dots, as in ${DEFAULT_PACKAGE}.`,
    );
  }
  const before = previousFile && (await compileProto([previousFile]));
  if (before && !before.value) return { diagnostics: [...found, ...before.diagnostics] };
  const previous = new Previous(before?.value?.inputs[0]);
  const start = index.follow(main.root, options.root);
  if (!start)
    return refuse(`The pointer ${JSON.stringify(options.root)} in root leads to no schema in ${main.path}.`);

  const attempt = (usesAnnotations: boolean) =>
    write(main, start, new Planning(new Summaries(index), options, previous), usesAnnotations);
  let result = await attempt(true);
  if (!result.value && annotatedTypes([start, ...index.definitions]).length > 0) {
    const message =
      "The x-proto annotations contradict each other, so they are ignored and the fields get new numbers.";
    result = await attempt(false);
    result.diagnostics.unshift({
      severity: "warning",
      code: "bad-annotation",
      message,
      ...index.placeOf(start),
    });
  }
  return {
    ...result,
    diagnostics: groupRepeats(
      [...found, ...result.diagnostics].sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0)),
    ),
  };
}

async function write(
  main: SchemaDocument,
  start: JsonNode,
  planning: Planning,
  usesAnnotations: boolean,
): Promise<Result<ProtoOutput>> {
  const { summaries, options, top } = planning;
  const { index } = summaries;
  const definitions = index.definitions.filter((node) => index.siteOf(node)?.owner === main);
  const annotated = usesAnnotations ? annotatedTypes([start, ...definitions]) : [];
  const restored = await restoreAnnotated(annotated, planning);
  const schemas = new Map<PlannedType, JsonNode>();
  const record = (type: ValueType | undefined, node: JsonNode) => {
    if (typeof type === "object" && type.kind !== "imported" && !schemas.has(type)) schemas.set(type, node);
  };

  const wanted = options.root
    ? []
    : definitions.filter((node) => !restored.has(node) && needsType(node, planning));
  const hasRoot = !restored.has(start) && !isLibrary(start, planning);
  const name = hasRoot ? top.claim(rootName(start, planning), "") : "";
  // Definitions take their names before any inline type or enum value can.
  const rootOwner = hasRoot ? (summaries.of(start).owner ?? summaries.of(start).object?.owner) : undefined;
  const byName = wanted
    .filter((node) => node !== rootOwner)
    .map((node) => ({ node, key: index.pointerOf(node) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  for (const { node } of byName) planning.names.set(node, top.claim(planning.nameOf(node), ""));
  record(hasRoot ? planRoot(start, name, planning) : restored.get(start), start);
  const root = [...schemas.keys()][0];
  const types = new Map(
    byName.map(({ node }) => [
      node,
      fieldType(summaries.of(node), { name: "Type", scope: top, place: index.placeOf(node) }, planning),
    ]),
  );
  for (const node of definitions)
    record(restored.get(node) ?? (types.get(node)?.mapKey ? undefined : types.get(node)?.type), node);
  for (const fill of planning.pending) fill();
  for (const [type, node] of planning.schemas) record(type, node);
  assignNumbers(planning);

  const packageName =
    options.package || (annotated[0]?.package ?? planning.previous.file?.package ?? DEFAULT_PACKAGE);
  const { text, mappings } = printProto({ package: packageName, scope: top, root });
  const diagnostics = [...summaries.diagnostics, ...planning.diagnostics];
  if (allTypes(top).length === 0)
    diagnostics.push({
      severity: "warning",
      code: "no-output",
      message: "This document has no schema that would make a message.",
      ...index.placeOf(start),
    });
  const fileName = protoFileName(main.path);
  const checked = await compileProto([{ path: fileName, text }]);
  if (!checked.value || hasErrors(checked.diagnostics)) {
    const reason = checked.diagnostics.find(({ severity }) => severity === "error")?.message;
    return {
      diagnostics: [
        ...diagnostics,
        {
          severity: "error",
          code: "bad-output",
          message: `The .proto for this schema would not compile: ${reason}`,
          ...index.placeOf(start),
        },
      ],
    };
  }
  const fullName = (type: PlannedType) => qualify(packageName, pathOf(type));
  const value: ProtoOutput = {
    name: fileName,
    typeName: root && fullName(root),
    size: () => text.length,
    text: () => text,
    sourceMap: () => mappings,
    model: checked.value,
    schemas: new Map(
      [...schemas].filter(([type]) => type.kind === "message").map(([type, node]) => [fullName(type), node]),
    ),
    index,
  };
  return { value, diagnostics };
}
