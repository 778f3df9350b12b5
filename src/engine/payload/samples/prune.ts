import { type Path, valueAt } from "../finding.ts";
import { patched } from "../patched.ts";
import type { ProtobufCodec } from "../protobuf/codec.ts";
import { isRecord } from "../protobuf/messages.ts";
import type { CompiledSchema } from "../schema/compiled-schema.ts";

const MOST_DROPPED = 100;

/**
 * A .proto made from a schema spells some JSON differently. This drops the optional keys that it does not take,
 * for a sample that both accept. Returns nothing if a needed key is in the way, or none would be left.
 */
export function pruneForProtobuf(
  sample: unknown,
  schema: CompiledSchema,
  codec: ProtobufCodec,
): { value: unknown; dropped: Path[] } | undefined {
  const dropped: Path[] = [];
  let value = sample;
  for (let [fault] = codec.parse(value).faults; fault; [fault] = codec.parse(value).faults) {
    const { path } = fault;
    const before = value;
    const key = path
      .map((_, cut) => path.slice(0, path.length - cut))
      .filter((prefix) => isRecord(valueAt(before, prefix.slice(0, -1))))
      .find((prefix) => schema.judge(patched(before, [[prefix, undefined]])).errors.length === 0);
    if (!key || dropped.push(key) > MOST_DROPPED) return undefined;
    value = patched(before, [[key, undefined]]);
  }
  return dropped.length > 0 && Object.keys(Object(value)).length > 0 ? { value, dropped } : undefined;
}
