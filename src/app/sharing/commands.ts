import { formatOptions, parseOptions } from "../../engine/options.ts";
import type { Request } from "../../worker/api.ts";

/** Quotes one word for a POSIX shell. */
function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A path that a program cannot mistake for a flag or a response file. */
const asPath = (path: string) => (/^[-@]/.test(path) ? `./${path}` : path);

/** `target` is always spelt out, because the plugin's default is not the page's. */
function optionList({ direction, options }: Request): string[] {
  return formatOptions(direction === "to-schema" ? { target: "2020-12", ...options } : options);
}

function includeFlags({ files }: Request, roots: readonly string[]): string[] {
  const isRooted = files.every(({ path }) => roots.some((root) => path.startsWith(`${root}/`)));
  return [...roots, ...(roots.length > 0 && !isRooted ? ["."] : [])].flatMap((root) => ["-I", asPath(root)]);
}

export function twinschemaCommand(request: Request, roots: readonly string[]): string {
  const options = optionList(request).join(",");
  const words = [
    "twinschema",
    request.direction,
    ...includeFlags(request, roots),
    ...(options ? ["--opt", options] : []),
    ...(request.previous ? ["--previous", "previous.proto"] : []),
    "-o",
    request.direction === "to-schema" ? "schemas" : "protos",
    ...request.files.map(({ path }) => asPath(path)),
  ];
  return words.map(quote).join(" ");
}

export function protocCommand(request: Request, roots: readonly string[]): string {
  const words = [
    "protoc",
    ...includeFlags(request, roots),
    "--jsonschema_out=.",
    `--jsonschema_opt=${optionList(request).join(",")}`,
    ...request.files.map(({ path }) => asPath(path)),
  ];
  return words.map(quote).join(" ");
}

export function bufConfig(request: Request): string {
  const items = optionList(request).map(
    (item) => `      - ${/^[\w=.-]+$/.test(item) ? item : JSON.stringify(item)}\n`,
  );
  return `version: v2\nplugins:\n  - local: protoc-gen-jsonschema\n    out: schemas\n    strategy: all\n    opt:\n${items.join("")}`;
}

/** Reads a bare list of flags, a whole command, or a buf.gen.yaml. */
export function readFlags(direction: Request["direction"], text: string) {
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
