import type { Place, Span } from "../../diagnostic.ts";

/** What an editor can ask about one file. */
export interface LanguageService {
  lookUp(offset: number): Lookup | undefined;
  symbols(): DocumentSymbol[];
}

/** What stands at a place: the content of its hover, and where its definition is. */
export interface Lookup {
  span: Span;
  /** A line of .proto. */
  signature?: string;
  /** Plain text, which may be the user's. */
  paragraphs: string[];
  /** With the file's text if it is built in, since the page has no copy of those. */
  definition?: Place & { builtinText?: string };
}

export interface DocumentSymbol {
  kind: "message" | "enum" | "service" | "field" | "value" | "rpc";
  name: string;
  span: Span;
  nameSpan: Span;
  children: DocumentSymbol[];
}

/** A cursor just after a word still counts as on it. */
export const covers = (span: Span | undefined, offset: number): span is Span =>
  span !== undefined && span.start <= offset && offset <= span.end;
