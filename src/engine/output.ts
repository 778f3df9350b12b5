import type { Span } from "./diagnostic.ts";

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
  text(): string;
  sourceMap(): Mapping[];
}
