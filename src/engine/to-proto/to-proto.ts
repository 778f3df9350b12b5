import { type Diagnostic, groupRepeats, hasErrors, type Result } from "../diagnostic.ts";
import type { JsonNode } from "../json/tree.ts";
import type { SchemaIndex } from "../json-schema/schema-index.ts";
import { formatCount, LIMITS } from "../limits.ts";
import type { Output } from "../output.ts";
import { compileProto } from "../proto/compile.ts";
import type { Model } from "../proto/model.ts";
import { qualify } from "../proto/names.ts";
import { describePlan } from "./describe/describe.ts";
import { type Stated, statedOfFields } from "./describe/stated.ts";
import { nameShapes } from "./names/naming.ts";
import { allTypes, type Plan, type PlannedType, pathOf } from "./names/plan.ts";
import { assignNumbers } from "./numbers/numbering.ts";
import { printProto } from "./print/file.ts";
import { Conversion, type Sources } from "./read/conversion.ts";
import { readSources, type ToProtoInput } from "./read/read.ts";
import { annotatedTypes } from "./shapes/annotated.ts";
import { decideShapes } from "./shapes/decide.ts";
import { protoFileName } from "./words.ts";

export type { ToProtoInput };

/** One proto3 file. `checkerForSchema` takes it. */
export interface ProtoOutput extends Output {
  /** The output as our own front end read it. */
  model: Model;
  /** The messages that stand for a schema, by full name and the root first. Only the keys are promised: the values are internal. */
  schemas: Map<string, JsonNode>;
  /** @internal For the checker. */
  index: SchemaIndex;
  /** @internal For the page, by the fields' full names. */
  statedOfFields(): Map<string, Stated>;
}

/** Converts a JSON Schema, an OpenAPI document or plain data to one proto3 file that compiles. */
export async function toProto(input: ToProtoInput): Promise<Result<ProtoOutput>> {
  const { value: sources, diagnostics: found } = await readSources(input);
  if (!sources) return { diagnostics: found };
  const first = await convert(sources, true);
  const hasAnnotations = annotatedTypes([sources.start, ...sources.index.definitions]).length > 0;
  const result =
    first.fault === undefined || !hasAnnotations ? first : await withoutAnnotations(sources, first);
  const diagnostics = [...found, ...result.diagnostics].sort(
    (a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0),
  );
  return { value: result.value, diagnostics: groupRepeats(diagnostics) };
}

/** `fault` is why the .proto did not compile. */
type Attempt = Result<ProtoOutput> & { fault?: string };

async function withoutAnnotations(sources: Sources, { fault }: Attempt): Promise<Attempt> {
  const result = await convert(sources, false);
  const message = `Twinschema could not make a valid .proto from the x-proto annotations, so they are ignored and the fields get new numbers. What stood in the way: ${fault}`;
  const place = sources.index.placeOf(sources.start);
  if (result.value)
    result.diagnostics.unshift({ severity: "warning", code: "bad-annotation", message, ...place });
  return result;
}

async function convert(sources: Sources, usesAnnotations: boolean): Promise<Attempt> {
  const conversion = new Conversion(sources);
  const shapes = await decideShapes(conversion, usesAnnotations);
  if (!shapes) return { diagnostics: [tooManyMembers(sources)] };
  const plan = nameShapes(shapes, conversion);
  describePlan(plan, conversion);
  assignNumbers(plan, conversion);
  const { text, mappings } = printProto(plan);

  const { index, start } = conversion;
  if (plan.top.types.length === 0)
    conversion.warn(
      "no-output",
      "This document has no schema that would make a message.",
      index.placeOf(start),
    );
  const diagnostics = [...conversion.summaries.diagnostics, ...conversion.diagnostics];
  const name = protoFileName(index.documents[0]?.path ?? "");
  const checked = await compileProto([{ path: name, text }]);
  if (!checked.value || hasErrors(checked.diagnostics)) {
    const { message: fault = "", code } =
      checked.diagnostics.find(({ severity }) => severity === "error") ?? {};
    if (code === "too-large")
      return {
        diagnostics: [{ severity: "error", code, message: `The .proto would be too large. ${fault}` }],
      };
    const message = `Twinschema wrote a .proto that does not compile, which is no fault of this schema: ${fault}`;
    const error: Diagnostic = { severity: "error", code: "bad-output", message, ...index.placeOf(start) };
    return { diagnostics: [...diagnostics, error], fault };
  }
  const value: ProtoOutput = {
    name,
    typeName: plan.root && qualify(plan.package, pathOf(plan.root)),
    size: () => text.length,
    text: () => text,
    sourceMap: () => mappings,
    model: checked.value,
    schemas: schemasOf(plan, conversion),
    index,
    statedOfFields: () => statedOfFields(plan, conversion),
  };
  return { value, diagnostics };
}

function tooManyMembers({ index, start }: Sources): Diagnostic {
  const message = `The .proto would have more than ${formatCount(LIMITS.writtenMembers)} types, fields and enum values, which is the limit. root can choose a part.`;
  return { severity: "error", code: "too-large", message, ...index.placeOf(start) };
}

/** The root first, then the definitions as written, then the inline objects. */
function schemasOf(plan: Plan, { start, definitions }: Conversion): Map<string, JsonNode> {
  const order = new Map([start, ...definitions].map((node, position) => [node, position]));
  const schemaOf = (type: PlannedType) => {
    if (type.kind !== "message") return undefined;
    const { owner, schema, content } = type.shape;
    if (type === plan.root) return start;
    return owner && order.has(owner) && /object|union/.test(content.form) ? owner : schema;
  };
  const position = (node: JsonNode) => order.get(node) ?? order.size + 1;
  const entries = allTypes(plan.top).flatMap((type) => {
    const node = schemaOf(type);
    return node ? [[qualify(plan.package, pathOf(type)), node] as const] : [];
  });
  return new Map(entries.sort(([, a], [, b]) => position(a) - position(b)));
}
