import type { ProtoFile } from "../model.ts";
import type { Tokens } from "./tokens.ts";

const FIELD =
  /(?:(?:optional|required|repeated)\s+)?(?:map\s*<[^>]*>\s*|(?!option\b)[\w.]+\s+)\w+\s*=\s*\d|oneof\s+\w+\s*\{/y;

function isAtField({ text, start }: Tokens): boolean {
  FIELD.lastIndex = start;
  return FIELD.test(text);
}

/** People paste the inside of a message. A run of such fields is one error, with a fix that wraps it. */
export function skipBareFields(tokens: Tokens, file: ProtoFile): boolean {
  if (!isAtField(tokens)) return false;
  const { text, report } = tokens;
  const first = tokens.span();
  // The comment lines directly above the first field are its own.
  const before = text.slice(tokens.previousEnd, first.start);
  const start =
    first.start - (/(?<=^|\n)(?:[ \t]*\/\/.*\n)*[ \t]*$/.exec(before.slice(-4000))?.[0].length ?? 0);
  while (isAtField(tokens)) skipField(tokens);
  const trailing = /^[ \t]*\/\/.*/.exec(text.slice(tokens.previousEnd, tokens.start))?.[0] ?? "";
  const span = { start, end: tokens.previousEnd + trailing.length };
  const lines = text.slice(span.start, span.end);
  const body = /^[ \t]/.test(lines) ? lines : lines.replace(/^(?=.)/gm, "  ");
  let name = "Message";
  for (let count = 2; new RegExp(`\\b${name}\\b`).test(text); count++) name = `Message${count}`;
  const fix = report.replace("Wrap them in a message", span, `message ${name} {\n${body}\n}`);
  report.error("syntax", "Fields can stand only inside a message.", first, fix);
  file.damaged = true;
  return true;
}

/** Up to its `;` or closing brace, or else to the next line that starts a field. */
function skipField(tokens: Tokens): void {
  for (let depth = 0; !tokens.is("end"); ) {
    const { kind } = tokens;
    if (kind === "}" && depth === 0) return;
    depth += Number(kind === "{" || kind === "[") - Number(kind === "}" || kind === "]");
    tokens.next();
    if (depth > 0) continue;
    const isNewLine = tokens.text.slice(tokens.previousEnd, tokens.start).includes("\n");
    if (kind === ";" || kind === "}" || (isNewLine && isAtField(tokens))) return;
  }
}
