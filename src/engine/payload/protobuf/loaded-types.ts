import { readBuiltin } from "../../proto/builtins.ts";
import { compileProto } from "../../proto/compile.ts";
import { type Message, type Model, typesUsedBy } from "../../proto/model.ts";
import { wellKnownName } from "../../proto/well-known.ts";

export type LoadedTypes = Pick<Model, "files" | "types">;

/** Runtimes know these inside an Any whether or not anything imports them. */
const ALWAYS_PACKABLE = [
  ...["any", "duration", "empty", "field_mask", "struct", "timestamp", "wrappers"].map(
    (name) => `google/protobuf/${name}.proto`,
  ),
  "google/rpc/error_details.proto",
];

const canHoldAny = (message: Message) =>
  [...typesUsedBy(message)].some((type) => wellKnownName(type) === "Any");

/** All that a payload of this message can hold. */
export async function loadTypes(model: Model, message: Message): Promise<LoadedTypes> {
  if (!canHoldAny(message)) return model;
  const sources = await Promise.all(ALWAYS_PACKABLE.map(readBuiltin));
  const { value: builtins = model } = await compileProto(sources.filter((source) => source !== undefined));
  const paths = new Set(model.files.map(({ path }) => path));
  return {
    files: [...model.files, ...builtins.files.filter(({ path }) => !paths.has(path))],
    types: new Map([...builtins.types, ...model.types]),
  };
}
