import type { Direction } from "../../engine/options.ts";
import {
  DIRECTIONS,
  freePath,
  type Side,
  type Tab,
  toTab,
  type Workspace,
  withDefaultsRemoved,
} from "../state/workspace.ts";

/** What links and drafts hold, as docs/links.md describes it. Whatever is released here must open for ever. */
export function saveSide(side: Side): object {
  const { files, active, options, output, message, previous, previousFiles, payload, each } = side;
  return {
    files: files.map(({ path, text, isDescriptorSet }) => ({ path, text, isDescriptorSet })),
    active,
    options,
    output,
    message,
    previous,
    previousFiles,
    payload,
    each,
  };
}

export function saveWorkspace({ direction, sides }: Workspace): object {
  return { direction, sides: Object.fromEntries(DIRECTIONS.map((name) => [name, saveSide(sides[name])])) };
}

export function asRecord(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? { ...value } : {};
}

const asText = (value: unknown) => (typeof value === "string" ? value : undefined);
/** The editor holds line feeds alone, and offsets must agree with it. */
const plainLines = (text: string) => text.replace(/\r\n?/g, "\n").replace(/^\ufeff/, "");

export function readDirection(value: unknown): Direction | undefined {
  return DIRECTIONS.find((name) => name === value);
}

export function readSide(direction: Direction, value: unknown): Side | undefined {
  const saved = asRecord(value);
  const files: Tab[] = [];
  const paths = new Set<string>();
  for (const { path, text, isDescriptorSet } of Array.isArray(saved.files) ? saved.files.map(asRecord) : []) {
    if (typeof path !== "string" || typeof text !== "string") return undefined;
    files.push(
      toTab({
        path: paths.has(path) ? freePath(`${files.length}-${path}`, files) : path,
        text: plainLines(text),
        isDescriptorSet: isDescriptorSet === true || undefined,
      }),
    );
    paths.add(path);
  }
  if (files.length === 0) return undefined;
  return {
    files,
    active: typeof saved.active === "number" && saved.active in files ? saved.active : 0,
    options: withDefaultsRemoved(direction, asRecord(saved.options)),
    output: asText(saved.output),
    message: asText(saved.message),
    previous: asText(saved.previous),
    previousFiles: readPreviousFiles(saved.previousFiles),
    payload: plainLines(asText(saved.payload) ?? ""),
    each: saved.each === true || undefined,
  };
}

function readPreviousFiles(value: unknown): Side["previousFiles"] {
  const files = (Array.isArray(value) ? value.map(asRecord) : []).flatMap(({ path, text }) =>
    typeof path === "string" && typeof text === "string" ? { path, text } : [],
  );
  return files.length > 0 ? files : undefined;
}

export function readWorkspace(value: unknown): Workspace | undefined {
  const saved = asRecord(value);
  const direction = readDirection(saved.direction);
  const [toSchema, toProto] = DIRECTIONS.map((name) => readSide(name, asRecord(saved.sides)[name]));
  return (
    direction && toSchema && toProto && { direction, sides: { "to-schema": toSchema, "to-proto": toProto } }
  );
}
