import type { Result } from "../diagnostic.ts";
import { type ProtoOutput, type ToProtoInput, toProto } from "../to-proto/to-proto.ts";
import type { Candidate } from "./best-fit.ts";
import { PayloadChecker } from "./checker.ts";
import { ProtobufCodec } from "./protobuf/codec.ts";
import type { Difference } from "./report.ts";
import { RuleChecker } from "./rules/rule-checker.ts";
import { CompiledSchema } from "./schema/compiled-schema.ts";
import { UncheckedFinder } from "./schema/unchecked.ts";
import type { Dispute } from "./setting.ts";
import { Spelling } from "./spelling.ts";
import { findSubject, type SchemaSubject, subjectsOf } from "./subjects.ts";

/**
 * A checker for a JSON Schema and the .proto made from it. `name` is a key of `output.schemas` or the name of
 * a definition, or else the root is meant. Beside a checker, the diagnostics warn of what it cannot use.
 */
export async function checkerForSchema(
  input: ToProtoInput,
  output: ProtoOutput,
  name?: string,
): Promise<Result<PayloadChecker>> {
  const subjects = subjectsOf(output);
  const subject = findSubject(subjects, name) ?? subjects[0];
  if (!subject) return { diagnostics: [] };
  const { value: schema, diagnostics } = await CompiledSchema.create(output.index, subject.node, false);
  if (!schema) return { diagnostics };
  const spelling = new Spelling({ json_fieldnames: true });
  const codecOf = ({ model }: ProtoOutput) => {
    const type = model.types.get(subject.message ?? "");
    return type?.kind === "message" ? ProtobufCodec.create(model, type, spelling.keyOf) : undefined;
  };
  let keeping: Promise<ProtobufCodec | undefined> | undefined;
  const explain = async (payload: unknown, { parses }: Dispute): Promise<Difference> => {
    if (parses)
      return {
        reason: "A protobuf parser checks types alone: it knows nothing of required keys or of constraints.",
      };
    keeping ??= toProto({ ...input, options: { ...input.options, keep_json: true } }).then(
      ({ value }) => value && codecOf(value),
    );
    if (!input.options?.keep_json && (await keeping)?.parse(payload).faults.length === 0) {
      return {
        reason: "The .proto spells this JSON differently.",
        fix: { kind: "options", title: "Turn on keep_json", options: { keep_json: true } },
      };
    }
    return { reason: "The schema allows keys or values that the message has no place for." };
  };
  const candidateOf = (one: SchemaSubject): Candidate => ({
    name: one.name,
    keys() {
      const { object } = schema.summaries.of(one.node);
      return object?.properties.size || !object?.extra ? (object?.properties ?? new Set()) : undefined;
    },
  });
  const codec = await codecOf(output);
  const checker = new PayloadChecker({
    schema,
    codec,
    rules: codec && (await RuleChecker.create(codec.message, codec.loaded, spelling.keyOf)),
    withoutCodec: "The .proto has no message for this schema.",
    subject: candidateOf(subject),
    alternatives: () => subjects.map(candidateOf),
    unchecked: new UncheckedFinder(schema),
    spelling,
    sharesJson: false,
    isProtoJson: false,
    explain,
  });
  return { value: checker, diagnostics };
}
