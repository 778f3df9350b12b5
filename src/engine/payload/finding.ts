import type { Diagnostic, Fix, Severity, Span } from "../diagnostic.ts";
import type { DiagnosticCode } from "../diagnostic-codes.ts";
import { child, headOf, type JsonNode } from "../json/tree.ts";

/** The keys and list indexes that lead from a payload's root to a value. */
export type Path = readonly string[];

/** Something to say about a payload, before it is placed in the text. */
export interface Finding {
  severity: Severity;
  code: DiagnosticCode;
  message: string;
  /** Its last step may be a key that is missing. */
  path: Path;
  /** Set when the last key is at fault, and not its value. */
  isOnKey?: boolean;
  /** The string to write there instead. */
  suggestion?: string;
  /** Offered in place of the suggestion. */
  fix?: Fix;
}

/** A part of a payload that nothing checks. `reason` continues "This is not checked: ". */
export interface Gap {
  path: Path;
  reason: string;
  /** Further sentences, each after a space. */
  advice?: string;
}

export const pathKey = (path: Path) => path.reduce((key, step) => `${key}\0${step}`, "");
export const isWithin = (path: Path, outer: Path) => outer.every((step, index) => path[index] === step);

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce(
    (value, step) =>
      typeof value === "object" && value !== null && Object.hasOwn(value, step)
        ? Reflect.get(value, step)
        : undefined,
    root,
  );
}

export function nodeAt(root: JsonNode | undefined, path: Path): JsonNode | undefined {
  return path.reduce<JsonNode | undefined>(child, root);
}

/** The path of the key that starts at an offset. */
export function pathOfKey(node: JsonNode, offset: number): Path | undefined {
  if (node.kind === "scalar" || offset < node.start || offset >= node.end) return undefined;
  const members =
    node.kind === "object"
      ? node.members
      : node.items.map((value, index) => [`${index}`, { value, keySpan: undefined }] as const);
  for (const [key, { keySpan, value }] of members) {
    const rest = keySpan?.start === offset ? [] : pathOfKey(value, offset);
    if (rest) return [key, ...rest];
  }
  return undefined;
}

/** As people write it: `lines[2].quantity`, or `labels["app/name"]`. */
export function pathText(root: JsonNode | undefined, path: Path): string {
  let node = root;
  let text = "";
  for (const step of path) {
    if (node?.kind === "array") text += `[${step}]`;
    else if (/^[\p{L}_$@][\p{L}\d_$-]*$/u.test(step)) text += text ? `.${step}` : step;
    else text += `[${JSON.stringify(step)}]`;
    node = child(node, step);
  }
  return text;
}

export function place(finding: Finding, root: JsonNode | undefined, file: string): Diagnostic {
  const { severity, code, message, suggestion, fix } = finding;
  const span = root && locate(root, finding);
  const diagnostic: Diagnostic = { severity, code, message, file, span, path: pathText(root, finding.path) };
  if (fix) diagnostic.fix = fix;
  else if (span && suggestion !== undefined) {
    const edits = [{ span, text: JSON.stringify(suggestion) }];
    diagnostic.fix = { kind: "edit", title: `Change to ${suggestion}`, file, edits };
  }
  return diagnostic;
}

/** A container is marked on its key, and what is missing on the container that lacks it. */
function locate(root: JsonNode, { path, isOnKey }: Finding): Span {
  let node = root;
  let keySpan: Span | undefined;
  for (const step of path) {
    const next = child(node, step);
    if (!next) break;
    keySpan = node.kind === "object" ? node.members.get(step)?.keySpan : undefined;
    node = next;
  }
  return (isOnKey || node.kind !== "scalar" || node.start === node.end ? keySpan : undefined) ?? headOf(node);
}
