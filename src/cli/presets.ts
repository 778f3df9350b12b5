import {
  type Direction,
  didYouMean,
  nearest,
  type OptionValue,
  PRESETS,
  TO_PROTO_PRESETS,
} from "../engine/index.ts";
import { UsageError } from "./usage.ts";

/** The presets by the names that `--preset` takes, each with its label in the page. */
const PRESET_NAMES = {
  "to-schema": { prints: "What protobuf prints", accepts: "What protobuf accepts" },
  "to-proto": { grpc: "New gRPC API", "keep-json": "Keep my JSON working" },
} as const;

const BY_LABEL: Record<string, Record<string, OptionValue>> = { ...PRESETS, ...TO_PROTO_PRESETS };
const SOURCES = { "to-schema": "a .proto", "to-proto": "a JSON Schema" };

export function presetOptions(direction: Direction, name: string | undefined): Record<string, OptionValue> {
  if (name === undefined) return {};
  const labels = new Map(Object.entries(PRESET_NAMES[direction]));
  const options = BY_LABEL[labels.get(name) ?? ""];
  if (options) return options;
  const names = [...labels.keys()];
  const hint = didYouMean(nearest(name, names)) || ` --preset takes "${names.join('" or "')}" here.`;
  throw new UsageError(`There is no preset "${name}" for ${SOURCES[direction]}.${hint}`);
}

/** The engine calls a preset by its label on the page. This adds the flag. */
export function withPresetFlag(text: string): string {
  return Object.values(PRESET_NAMES)
    .flatMap(Object.entries)
    .reduce((said, [name, label]) => said.replace(`“${label}”`, `$& (--preset ${name})`), text);
}
