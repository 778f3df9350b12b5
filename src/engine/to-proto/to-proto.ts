import { type Diagnostic, groupRepeats, hasErrors, type Result } from "../diagnostic.ts";
import { formatCount, LIMITS } from "../limits.ts";
import { compileProto } from "../proto/compile.ts";
import { describePlan } from "./describe/describe.ts";
import { layOut } from "./files/layout.ts";
import { optionsOfFiles } from "./files/options.ts";
import { namedTypes, saySources } from "./names/across-files.ts";
import { nameShapes } from "./names/naming.ts";
import { assignNumbers } from "./numbers/numbering.ts";
import { outputsOf, type ProtoOutput } from "./outputs.ts";
import { sayWhatIsDropped } from "./previous/dropped.ts";
import { printFile } from "./print/file.ts";
import { Conversion, type Sources } from "./read/conversion.ts";
import { readSources, type ToProtoInput, type ToProtosInput } from "./read/read.ts";
import { annotatedTypes } from "./shapes/annotated.ts";
import { decideShapes } from "./shapes/decide.ts";

export type { ProtoOutput, ToProtoInput, ToProtosInput };

/** Converts a JSON Schema, an OpenAPI document or plain data to one proto3 file that compiles. */
export async function toProto({ schema, previous, ...rest }: ToProtoInput): Promise<Result<ProtoOutput>> {
  const read = await readSources({ ...rest, schemas: [schema], previous: previous && [previous] }, false);
  const { value, diagnostics } = await convertAll(read);
  return { value: value?.[0], diagnostics };
}

/** Converts several of them to proto3 files that compile together. `split` is `files` unless it says `services`. */
export async function toProtos(input: ToProtosInput): Promise<Result<ProtoOutput[]>> {
  const { value, diagnostics } = await convertAll(await readSources(input, true));
  const ranks = new Map(input.schemas.map(({ path }, rank) => [path, rank]));
  const rankOf = ({ document }: ProtoOutput) => ranks.get(document?.path ?? "") ?? ranks.size;
  return { value: value?.sort((a, b) => rankOf(a) - rankOf(b)), diagnostics };
}

async function convertAll({
  value: sources,
  diagnostics: found,
}: Result<Sources>): Promise<Result<ProtoOutput[]>> {
  if (!sources) return { diagnostics: found };
  const first = await convert(sources, true);
  const hasAnnotations = annotatedTypes([...sources.starts, ...sources.index.definitions]).length > 0;
  const result =
    first.fault === undefined || !hasAnnotations ? first : await withoutAnnotations(sources, first);
  const fileOf = ({ file = "" }: Diagnostic) => (sources.options.split === "none" ? "" : file);
  const diagnostics = [...found, ...result.diagnostics].sort(
    (a, b) =>
      Number(fileOf(a) > fileOf(b)) - Number(fileOf(a) < fileOf(b)) ||
      (a.span?.start ?? 0) - (b.span?.start ?? 0),
  );
  return { value: result.value, diagnostics: groupRepeats(diagnostics) };
}

/** `fault` is why the .proto did not compile. */
type Attempt = Result<ProtoOutput[]> & { fault?: string };

const placeOfStart = ({ index, starts: [start] }: Sources) => start && index.placeOf(start);

async function withoutAnnotations(sources: Sources, { fault }: Attempt): Promise<Attempt> {
  const result = await convert(sources, false);
  const message = `Twinschema could not make a valid .proto from the x-proto annotations, so they are ignored and the fields get new numbers. What stood in the way: ${fault}`;
  if (result.value)
    result.diagnostics.unshift({
      severity: "warning",
      code: "bad-annotation",
      message,
      ...placeOfStart(sources),
    });
  return result;
}

async function convert(sources: Sources, usesAnnotations: boolean): Promise<Attempt> {
  const conversion = new Conversion(sources);
  const shapes = await decideShapes(conversion, usesAnnotations);
  if (!shapes) return { diagnostics: [tooManyMembers(sources)] };
  const named = namedTypes(shapes, conversion);
  const plan = nameShapes(shapes, named, conversion);
  describePlan(plan, conversion);
  saySources(plan, named);
  assignNumbers(plan, conversion);
  sayWhatIsDropped(plan, conversion);
  const layout = layOut(plan, conversion);
  const options = optionsOfFiles(layout, conversion);
  const files = layout.map((file, position) => {
    const root = plan.roots.get(file.document)?.type;
    return { ...file, root, ...printFile(file, options[position], root, plan) };
  });

  const place = placeOfStart(sources);
  if (plan.top.types.length === 0)
    conversion.warn("no-output", "This document has no schema that would make a message.", place);
  const diagnostics = [...conversion.summaries.diagnostics, ...conversion.diagnostics];
  const checked = await compileProto(files.map(({ path, text }) => ({ path, text })));
  if (checked.value && !hasErrors(checked.diagnostics))
    return { value: outputsOf(files, checked.value, plan, conversion), diagnostics };
  const { message: fault = "", code } =
    checked.diagnostics.find(({ severity }) => severity === "error") ?? {};
  if (code === "too-large")
    return { diagnostics: [{ severity: "error", code, message: `The .proto would be too large. ${fault}` }] };
  const message = `Twinschema wrote a .proto that does not compile, which is no fault of this schema: ${fault}`;
  return {
    diagnostics: [...diagnostics, { severity: "error", code: "bad-output", message, ...place }],
    fault,
  };
}

function tooManyMembers(sources: Sources): Diagnostic {
  const message = `The .proto would have more than ${formatCount(LIMITS.writtenMembers)} types, fields and enum values, which is the limit. root can choose a part.`;
  return { severity: "error", code: "too-large", message, ...placeOfStart(sources) };
}
