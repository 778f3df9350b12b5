import { fieldFullName } from "../../proto/names.ts";
import type { ProtoOutput } from "../../to-proto/to-proto.ts";
import { oneofOf } from "./labels.ts";
import type { Facts } from "./rows.ts";

/** The facts about a generated .proto's fields, as their schemas state them. proto3 alone could not say what is required. */
export function schemaFacts(outputs: readonly ProtoOutput[], shown?: string): Facts {
  const stated = outputs[0]?.statedOfFields();
  // A mapping starts at a declaration's comment, and ends where the declaration does.
  const byEnd = new Map(
    outputs.flatMap((output) =>
      output.sourceMap().map((mapping) => [`${output.name} ${mapping.output.end}`, mapping]),
    ),
  );
  return {
    ofField(field) {
      const { constraints = [], ...rest } = stated?.get(fieldFullName(field)) ?? {};
      return { name: field.name, ...rest, constraints: [...oneofOf(field), ...constraints] };
    },
    placesOf({ file, span, nameSpan }) {
      if (file.builtin || !span) return {};
      const mapping = byEnd.get(`${file.path} ${span.end}`);
      return {
        source: mapping && { file: mapping.file, span: mapping.source },
        code: file.path === shown ? nameSpan : undefined,
      };
    },
  };
}
