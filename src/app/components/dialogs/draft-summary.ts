import { formatSize } from "../../../engine/limits.ts";
import type { Direction } from "../../../engine/options.ts";
import { DIRECTIONS, hasOwnWork, type Side, type Workspace } from "../../state/workspace.ts";

const PREVIEW_LINES = 4;

/** The directions in which a draft has the user's own work. Work that is no longer open comes first, since that is what one looks for. */
export function directionsIn({ direction, sides }: Workspace, open: Workspace): Direction[] {
  const workIn = ({ files, payload, previous, previousFiles }: Side) =>
    JSON.stringify([files.map(({ text }) => text), payload, previous, previousFiles]);
  const isOpen = (name: Direction) => workIn(sides[name]) === workIn(open.sides[name]);
  return [...new Set([direction, ...DIRECTIONS])]
    .filter((name) => hasOwnWork(sides[name]))
    .sort((a, b) => Number(isOpen(a)) - Number(isOpen(b)));
}

/** What tells one direction's work from others: its main type, its files, and the first lines that say something. */
export function summarise({ sides }: Workspace, direction: Direction) {
  const { files, active, output, message, payload } = sides[direction];
  const texts = files.filter(({ isDescriptorSet }) => !isDescriptorSet).map(({ text }) => text);
  const shown = files[active]?.isDescriptorSet ? "" : (files[active]?.text ?? "");
  const chosen = (message ?? output?.replace(/\.\w+$/, ""))?.replace(/^.*[./](?=[A-Z])/, "");
  const { name, from } =
    direction === "to-schema" ? mainOfProto([shown, ...texts], chosen) : mainOfSchema(shown, chosen);
  const lines = from
    .slice(0, 5000)
    .split("\n")
    .filter((line) => /\w/.test(line) && !/^\s*(\/\/|#|"?\$schema)/.test(line));
  const others = files.length > 1 ? ` and ${files.length - 1} more` : "";
  const size = formatSize(files.reduce((sum, { text }) => sum + text.length, 0));
  return {
    title: name ?? files[active]?.path,
    files: `${files[active]?.path}${others}, ${size}`,
    preview: lines
      .slice(0, PREVIEW_LINES)
      .map((line) => line.slice(0, 120))
      .join("\n"),
    payload: payload.slice(0, 300).replace(/\s+/g, " ").trim(),
  };
}

function mainOfProto(texts: readonly string[], chosen: string | undefined) {
  const names = chosen && /^\w+$/.test(chosen) ? [chosen, "\\w+"] : ["\\w+"];
  const found = names
    .flatMap((name) => texts.map((text) => new RegExp(`(?:message|enum)\\s+(${name})\\s*\\{`).exec(text)))
    .find(Boolean);
  return { name: found?.[1] ?? chosen, from: found?.input.slice(found.index) ?? texts[0] ?? "" };
}

function mainOfSchema(text: string, chosen: string | undefined) {
  const title = /^\s{0,4}(?:\{\s*)?"?title"?:\s*["']?([^"'\n]{1,80})/m.exec(text.slice(0, 5000))?.[1];
  return { name: chosen ?? title, from: text };
}
