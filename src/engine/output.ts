import type { Diagnostic, Span } from "./diagnostic.ts";
import { formatSize, LIMITS } from "./limits.ts";

/** Ties a range of an output to the declaration that it came from. Ranges may nest. */
export interface Mapping {
  output: Span;
  file: string;
  source: Span;
}

/** One output file. Its text is made only when asked for. */
export interface Output {
  /** A relative path with forward slashes. */
  name: string;
  /** The full name of the message or enum at its root; a bundle has none. */
  typeName?: string;
  /** Roughly the text's length, found without making the text. */
  size(): number;
  text(): string;
  sourceMap(): Mapping[];
}

/** The refusal for outputs that are too large, one alone or together past `limit`, if they are. */
export function tooMuchOutput(outputs: readonly Output[], limit = Infinity): Diagnostic | undefined {
  let total = 0;
  for (const output of outputs) {
    const size = output.size();
    if (size > LIMITS.outputBytes)
      return {
        severity: "error",
        code: "output-too-large",
        message: `${output.name} would take more than ${formatSize(LIMITS.outputBytes)}, the limit for one file. Convert fewer types at once.`,
      };
    total += size;
    if (total <= limit) continue;
    return {
      severity: "error",
      code: "output-too-large",
      message: `These ${outputs.length} files would take more than ${formatSize(limit)}, because each repeats the types that it uses. Use bundle for one file, or messages=[…] for a few.`,
      fix: { kind: "options", title: "Turn on bundle", options: { bundle: true } },
    };
  }
  return undefined;
}
