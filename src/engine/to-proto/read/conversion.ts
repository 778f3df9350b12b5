import type { Diagnostic, Fix, Place } from "../../diagnostic.ts";
import type { DiagnosticCode } from "../../diagnostic-codes.ts";
import type { JsonNode } from "../../json/tree.ts";
import { fileName } from "../../json-schema/addresses.ts";
import type { SchemaDocument } from "../../json-schema/documents.ts";
import type { SchemaIndex } from "../../json-schema/schema-index.ts";
import { Summaries } from "../../json-schema/summaries.ts";
import type { ToProtoOptions } from "../../options.ts";
import { type Paths, pathsOf } from "../files/paths.ts";
import type { Previous } from "../previous/table.ts";
import { type Style, styleOf } from "../style.ts";
import { protoFileName } from "../words.ts";
import { nameSentencesByFile, type Selection, select } from "./documents.ts";

const KEEP_JSON: Fix = { kind: "options", title: "Turn on keep_json", options: { keep_json: true } };

/** All that was read. */
export interface Sources {
  index: SchemaIndex;
  /** The schema to start from in each input. */
  starts: readonly JsonNode[];
  options: ToProtoOptions;
  previous: Previous;
}

/** What every later phase reads from, and where it leaves its notes. */
export class Conversion implements Selection {
  readonly index: SchemaIndex;
  readonly documents: readonly SchemaDocument[];
  readonly starts: readonly JsonNode[];
  readonly options: Omit<ToProtoOptions, "keep_json" | "tidy">;
  readonly style: Style;
  readonly previous: Previous;
  readonly summaries: Summaries;
  readonly definitions: readonly JsonNode[];
  readonly diagnostics: Diagnostic[] = [];
  private readonly paths: ReadonlyMap<SchemaDocument, Paths>;
  private readonly inferred: ReadonlySet<string | undefined>;

  constructor({ index, starts, options, previous }: Sources) {
    this.index = index;
    this.options = options;
    this.previous = previous;
    this.style = styleOf(options, previous);
    this.summaries = new Summaries(index);
    this.inferred = new Set(index.inputs.filter(({ isInferred }) => isInferred).map(({ path }) => path));
    const selection = select(index, starts, options);
    this.documents = selection.documents;
    this.starts = selection.starts;
    this.definitions = selection.definitions;
    this.paths = pathsOf(options.split === "services" ? index.inputs : this.documents);
    if (this.style.takesSentencesForComments) nameSentencesByFile(index, previous);
  }

  note(code: DiagnosticCode, message: string, place: Place | undefined, fix?: Fix): void {
    this.diagnostics.push({ severity: "note", code, message, ...place, fix });
  }

  warn(code: DiagnosticCode, message: string, place: Place | undefined): void {
    this.diagnostics.push({ severity: "warning", code, message, ...place });
  }

  /** Notes a change of the JSON form that `keep_json` would avoid. */
  changed(message: string, place: Place | undefined): void {
    this.note("json-changes", message, place, this.style.keepsAllJson ? undefined : KEEP_JSON);
  }

  pathsOf(document: SchemaDocument): Paths {
    return (
      this.paths.get(document) ?? { schema: fileName(document.path), proto: protoFileName(document.path) }
    );
  }

  /** Whether a place is in a file of plain data. */
  isInferred(place: Place | undefined): boolean {
    return this.inferred.has(place?.file);
  }

  /** A schema's whole text, with the key that it stands under. */
  originOf(node: JsonNode): Place {
    const { file, span } = this.index.placeOf(node);
    return { file, span: { start: Math.min(span?.start ?? node.start, node.start), end: node.end } };
  }
}
