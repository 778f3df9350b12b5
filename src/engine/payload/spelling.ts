import type { ToSchemaOptions } from "../options.ts";
import type { Field } from "../proto/model.ts";
import { jsonKey } from "../proto/names.ts";
import { pathKey } from "./finding.ts";
import type { ProtobufCodec } from "./protobuf/codec.ts";
import { keysOf, messagesIn } from "./protobuf/messages.ts";
import type { Difference } from "./report.ts";

/** Which of a field's two names a schema has. Protobuf takes both. */
export class Spelling {
  private readonly names: "proto" | "json" | "both";
  private readonly seesInAny: boolean;

  constructor({ json_fieldnames, proto_and_json_fieldnames, expand_any = false }: Partial<ToSchemaOptions>) {
    this.seesInAny = expand_any;
    this.names = json_fieldnames ? "json" : proto_and_json_fieldnames ? "both" : "proto";
  }

  readonly keyOf = (field: Field): string =>
    field.extendee || this.names !== "proto" ? jsonKey(field) : field.name;

  private readonly takes = (field: Field, key: string) => this.names === "both" || key === this.keyOf(field);

  /** For a payload with keys in the spelling that the schema lacks: their paths, and the option that gives it that spelling. */
  mismatch(
    payload: unknown,
    codec: ProtobufCodec,
  ): (Required<Difference> & { paths: Set<string> }) | undefined {
    const paths = new Set<string>();
    let isMixed = false;
    const start = { message: codec.message, json: payload, path: [] };
    // The schema does not look below a key in the other spelling, nor into an Any that is not expanded.
    for (const { message, json, path } of messagesIn(
      start,
      this.takes,
      this.seesInAny ? codec.loaded.types : undefined,
    )) {
      for (const key of Object.keys(json)) {
        const field = keysOf(message).get(key);
        if (!field || field.extendee || field.name === field.jsonName) continue;
        if (this.takes(field, key)) isMixed = true;
        else paths.add(pathKey([...path, key])).add(pathKey([...path, this.keyOf(field)]));
      }
    }
    if (paths.size === 0) return undefined;
    if (isMixed) return { paths, ...BOTH_NAMES };
    return { paths, ...(this.names === "proto" ? JSON_NAMES : PROTO_NAMES) };
  }
}

const advice = (
  reason: string,
  title: string,
  json_fieldnames: boolean,
  proto_and_json_fieldnames: boolean,
) => ({
  reason,
  fix: { kind: "options", title, options: { json_fieldnames, proto_and_json_fieldnames } } as const,
});

const JSON_NAMES = advice(
  "These keys are JSON names, as protobuf prints them; the schema has proto names.",
  "Turn on json_fieldnames",
  true,
  false,
);
const PROTO_NAMES = advice(
  "These keys are proto names, and the schema has JSON names.",
  "Turn off json_fieldnames",
  false,
  false,
);
const BOTH_NAMES = advice(
  "Protobuf takes both the proto name and the JSON name of a field.",
  "Turn on proto_and_json_fieldnames",
  false,
  true,
);
