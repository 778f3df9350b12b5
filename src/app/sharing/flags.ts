import { type Direction, parseOptions } from "../../engine/options.ts";

/** Reads a bare list of flags, a whole command, or a buf.gen.yaml. */
export function readFlags(direction: Direction, text: string) {
  const unquoted = text.replace(/["']|\\\n/g, "");
  const fromCommand = [
    ...unquoted.matchAll(/--(?:jsonschema_opt|opt)[= ]+(\S+)|--jsonschema_out=(\S*):/g),
  ].map(([, list, beforeFolder]) => list ?? beforeFolder);
  const fromYaml = /^\s*opt:((?:.*)(?:\n\s*- (?!\w+: ).*)*)/m
    .exec(unquoted)?.[1]
    ?.replace(/^\s*- |^\s*\[|(?<=\w)\]\s*$(?<!=\[.*)/gm, " ");
  const isCommand = /^\s*(npx |protoc |twinschema )|--jsonschema_|--opt/.test(unquoted);
  const list = isCommand ? fromCommand.join(",") : (fromYaml ?? unquoted);
  const isForPlugin = direction === "to-schema" && /--jsonschema_|protoc-gen-jsonschema/.test(text);
  return parseOptions(direction, `${isForPlugin ? "target=classic," : ""}${list.replace(/\s+/g, ",")}`);
}
