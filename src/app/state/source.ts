import type { Direction } from "../../engine/options.ts";
import { EXAMPLES } from "../examples/examples.ts";
import { focusOnMain } from "./following.ts";
import { replaceSide } from "./replacing.ts";
import { sideOf, updateSide, useStore } from "./store.ts";
import { scrollTo, TOP } from "./view.ts";
import { BLANK_NAMES, freePath, isExampleText, type Side, type Tab, toTab } from "./workspace.ts";

const LOOKS_LIKE: Record<Direction, RegExp> = {
  "to-schema": /^(?:syntax\s*=\s*["'“]proto|edition\s*=\s*["'“]\d|(?:message|enum)\s+\w+\s*\{)/m,
  "to-proto": /^\s*(?:```\w*\s*)?(?:\[\s*)?\{\s*"[^"\n]*"\s*:/,
};
const YAML_SCHEMA = /^(?:openapi|swagger|\$schema|properties):/m;

function directionOf(text: string): Direction | undefined {
  const head = text.slice(0, 20_000);
  if (LOOKS_LIKE["to-proto"].test(head) || YAML_SCHEMA.test(head)) return "to-proto";
  return LOOKS_LIKE["to-schema"].test(head) ? "to-schema" : undefined;
}

const blankName = (direction: Direction, text: string) =>
  direction === "to-proto" && YAML_SCHEMA.test(text) ? "schema.yaml" : BLANK_NAMES[direction];

/** `pasted` is the text that came in at once, if any did. */
export function editSource(text: string, pasted = ""): void {
  if (switchedDirection(pasted, pasted === text)) return;
  const state = useStore.getState();
  const before = sideOf(state).files[sideOf(state).active]?.text ?? "";
  const isWhole = pasted !== "" && pasted === text;
  updateSide(withText(state.direction, sideOf(state), text, isWhole));
  // The output of a text that is gone would only mislead.
  if (text.trim() === "" || (isWhole && likeness(text, before.slice(0, 4000)) < 0.5)) forgetOutput();
  if (isWhole) focusOnPasted();
}

/** Puts a text in place of the file on show, from outside its editor. There is no undo for that, so what it replaces is kept. */
export function pasteSource(text: string): void {
  const state = useStore.getState();
  const side = sideOf(state);
  const file = side.files[side.active];
  if (!file || isExampleText(file.text)) editSource(text, text);
  else if (!switchedDirection(text, true)) {
    replaceSide(state.direction, withText(state.direction, side, text, true), `Pasted over ${file.path}.`);
    focusOnPasted();
  }
}

function forgetOutput(): void {
  useStore.setState(({ conversions, direction }) => {
    const conversion = conversions[direction];
    return conversion
      ? { conversions: { ...conversions, [direction]: { ...conversion, isReplaced: true } } }
      : {};
  });
}

/** A paste that belongs in the other direction goes there. */
function switchedDirection(pasted: string, isWhole: boolean): boolean {
  const { direction, sides } = useStore.getState();
  const belongs = directionOf(pasted);
  if (!belongs || belongs === direction) return false;
  if (belongs === "to-schema" && !isWhole && !/^syntax|^edition/m.test(pasted)) return false;
  const files = [toTab({ path: blankName(belongs, pasted), text: pasted })];
  const what =
    belongs === "to-proto"
      ? "JSON or YAML, so the direction is now Schema to Proto"
      : "a .proto, so the direction is now Proto to Schema";
  replaceSide(
    belongs,
    { files, active: 0, options: sides[belongs].options, payload: "" },
    `That is ${what}.`,
  );
  focusOnMain("file", { revealsSource: true });
  return true;
}

/** A file that another imports was pasted for that one's sake. */
function focusOnPasted(): void {
  const { files, active } = sideOf(useStore.getState());
  scrollTo("source", TOP);
  const name = files[active]?.path.replace(/^.*\//, "");
  const isImported = files.some(({ text }, index) => index !== active && text.includes(`${name}"`));
  focusOnMain(isImported ? "all" : "file", { revealsSource: !isImported });
}

/** An example's name, payload and other files say nothing about a text that has replaced it. */
function withText(direction: Direction, side: Side, text: string, isWhole: boolean): Side {
  const { files, active, payload } = side;
  const file = files[active];
  if (!file) return side;
  const edited: Tab = { ...file, text, isDescriptorSet: undefined };
  const example = EXAMPLES.map((one) => one.files[file.path]).find(Boolean);
  const wasExample = example !== undefined && likeness(file.text, example) > 0.5;
  if (!wasExample || text === example || (!isWhole && likeness(text, example) > 0.2))
    return { ...side, files: files.with(active, edited) };
  const others = files.filter((other) => other !== file && !isExampleText(other.text));
  return {
    ...side,
    files: [...others, { ...edited, path: freePath(blankName(direction, text), others) }],
    active: others.length,
    payload: isExampleText(payload) ? "" : payload,
  };
}

/** The share of an earlier text's lines that a text has, leaving out the short ones that any text may. */
function likeness(text: string, earlier: string): number {
  const head = text.slice(0, 50_000);
  const lines = earlier.split("\n").filter((line) => line.trim().length > 12);
  return lines.filter((line) => head.includes(line)).length / Math.max(lines.length, 1);
}
