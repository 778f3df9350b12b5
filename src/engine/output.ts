import type { Diagnostic, Span } from "./diagnostic.ts";
import { formatSize } from "./limits.ts";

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

/** The refusal for outputs that together would pass `limit`, if they would. */
export function tooMuchOutput(outputs: readonly Output[], limit: number): Diagnostic | undefined {
  let total = 0;
  for (const output of outputs) {
    total += output.size();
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
