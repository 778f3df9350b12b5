import type { Result } from "../diagnostic.ts";
import type { JsonNode } from "../json/tree.ts";
import { type ProtoOutput, type ToProtoInput, toProto } from "../to-proto/to-proto.ts";
import { PayloadChecker } from "./checker.ts";
import { ProtobufCodec } from "./protobuf/codec.ts";
import type { Difference } from "./report.ts";
import { CompiledSchema } from "./schema/compiled-schema.ts";

/** A checker for a JSON Schema and the .proto made from it. `messageName` is a key of `output.schemas`, or else the root is meant. */
export async function checkerForSchema(
  input: ToProtoInput,
  output: ProtoOutput,
  messageName?: string,
): Promise<Result<PayloadChecker>> {
  const name = messageName ?? output.typeName ?? [...output.schemas.keys()][0] ?? "";
  const schema = output.schemas.get(name) ?? output.index.documents[0]?.root;
  if (!schema) return { diagnostics: [] };
  const { value: subject, diagnostics } = await CompiledSchema.create(output.index, schema, false);
  if (!subject) return { diagnostics };
  const codecOf = ({ model }: ProtoOutput) => {
    const type = model.types.get(name);
    return type?.kind === "message" ? new ProtobufCodec(model, type) : undefined;
  };
  let keeping: Promise<ProtobufCodec | undefined> | undefined;
  const explain = async (payload: JsonNode, value: unknown, parses: boolean): Promise<Difference> => {
    if (parses)
      return {
        reason: "A protobuf parser checks types alone: it knows nothing of required keys or of constraints.",
      };
    keeping ??= toProto({ ...input, options: { ...input.options, keep_json: true } }).then(
      ({ value }) => value && codecOf(value),
    );
    if (!input.options?.keep_json && (await keeping)?.parse(payload, value).bytes) {
      return {
        reason: "The .proto spells this JSON differently.",
        fix: { kind: "options", title: "Turn on keep_json", options: { keep_json: true } },
      };
    }
    return { reason: "The schema allows keys or values that the message has no place for." };
  };
  return {
    value: new PayloadChecker({
      subject,
      codec: codecOf(output),
      withoutCodec: "The .proto has no message for this schema.",
      explain,
    }),
    diagnostics: [],
  };
}
