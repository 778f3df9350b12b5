import type {
  Change,
  Completions,
  Diagnostic,
  Direction,
  DocumentSymbol,
  FieldTree,
  Lookup,
  Mapping,
  PayloadReport,
  Place,
  Result,
  SourceFile,
  Span,
} from "../engine/index.ts";

export type {
  Change,
  Completion,
  DocumentSymbol,
  FieldTree,
  Lookup,
  Mapping,
  PayloadReport,
  Row,
  Wire,
} from "../engine/index.ts";

/** A descriptor set's `text` is its bytes in base64. */
export interface OpenFile extends SourceFile {
  isDescriptorSet?: boolean;
}

export interface Entry {
  path: string;
  bytes: Uint8Array;
}

export interface Opened {
  files: OpenFile[];
  /** Those whose encoding is a guess, and the encodings to offer for them. */
  guessed: Entry[];
  encodings: { value: string; label: string }[];
}

/** What is on show, of all that a conversion gives. */
export interface Choice {
  /** The name of the chosen output; the first is meant if there is none by that name. */
  output?: string;
  /** The message that payloads are checked against, if it is not the output's own. */
  message?: string;
}

/** Everything that a conversion depends on. */
export interface Request extends Choice {
  direction: Direction;
  files: OpenFile[];
  /** The file on show, which is the one converted to proto unless `split` is on. */
  active: number;
  options: Record<string, boolean | string | readonly string[]>;
  previous?: string;
  /** In place of `previous`: the earlier outputs of a conversion with `split`. */
  previousFiles?: SourceFile[];
}

export const isSplit = ({ options }: Pick<Request, "options">) => (options.split ?? "none") !== "none";

/** Asks for the choice to move to a type: the one at an offset of the file on show, or the main one of that file or of all. */
export interface Focus {
  at: number | "file" | "all";
  keepsOutput: boolean;
  keepsMessage: boolean;
}

export const PAYLOAD_PATH = "Payload";
export const PREVIOUS_PATH = "Previous .proto";

/** How the open files lie, for a compiler that is told its import roots. */
export interface Layout {
  /** The folders that the import lines start from, the innermost first. "." is the folder that holds them all. */
  roots: string[];
  /** The files that were opened without the folders that an import line gives them. */
  misplaced: { path: string; importedAs: string }[];
  /** The files to convert inside descriptor sets. */
  packed: string[];
  /** The imports that are not open, and that protoc does not bring along. */
  needed: string[];
}

/** The output on show. */
export interface Shown {
  name: string;
  text: string;
  mappings: Mapping[];
  /** Where its root type is declared. */
  source?: Place;
  /** The types or references that were not found, and so accept any value. */
  missing: string[];
  /** The other outputs that it imports. */
  imported: SourceFile[];
}

export interface Converted {
  names: string[];
  /** For each of `names`, the type at its root. */
  typeNames: (string | undefined)[];
  shown?: Shown;
  /** The request's choice, or where its focus has moved that. */
  choice: Choice;
  /** The choices for `Choice.message`. */
  subjects: string[];
  /** The one that payloads are checked against. */
  subject?: string;
  /** The types of the file on show that a focus can move to. */
  outline: { name: string; span: Span }[];
  counts: { messages: number; enums: number };
  layout: Layout;
}

/** A text in an editor, with the open files that it may import or refer to. It need not convert. */
export interface EditedFile {
  language: "proto" | "schema";
  file: SourceFile;
  others: OpenFile[];
}

export interface Jobs {
  convert(input: Request & { focus?: Focus }): Result<Converted>;
  /** Its value is absent for texts that differ too much to tell where. */
  changes(input: { before: string; after: string }): Result<Change[]>;
  fields(request: Request): Result<FieldTree>;
  outputs(request: Request): Result<SourceFile[]>;
  zip(request: Request): Result<Uint8Array>;
  /** `isText` is for a file that must not be taken for a descriptor set. */
  open(input: { entries: Entry[]; encoding?: string; isText?: boolean }): Result<Opened>;
  check(input: { request: Request; payload: string; each?: boolean }): Result<PayloadReport>;
  /** The open message or schema that a file is a payload for, if it is data and its keys fit one. */
  subjectOf(input: { request: Request; file: SourceFile }): Result<string>;
  /** The schema that payloads are checked against, as JSON, for the editor's completions. */
  schema(request: Request): Result<string>;
  lookUp(input: { document: EditedFile; offset: number }): Result<Lookup>;
  lookUpKey(input: { request: Request; payload: string; offset: number }): Result<Lookup>;
  symbols(document: EditedFile): Result<DocumentSymbol[]>;
  completions(input: { document: EditedFile; offset: number }): Result<Completions>;
  format(json: string): Result<string>;
  /** The files cut down to what the subject and the payload need. */
  excerpt(input: { request: Request; payload: string; withComments: boolean }): Result<SourceFile[]>;
  sample(request: Request): Result<string>;
  decode(input: { request: Request; text: string }): Result<string>;
}

export type JobName = keyof Jobs;
export type Call = { [Name in JobName]: { name: Name; input: Parameters<Jobs[Name]>[0] } }[JobName];

export type Progress = (text: string) => void;
export type Handlers = {
  [Name in JobName]: (
    input: Parameters<Jobs[Name]>[0],
    progress: Progress,
  ) => Promise<ReturnType<Jobs[Name]>>;
};

/** `ready` comes once, when the worker has loaded: time limits run from then. */
export type Reply =
  | { ready: true }
  /** The job is waiting for a download, which does not count against its time. */
  | { waiting: true }
  | { progress: string }
  /** What to blame should the time run out. */
  | { cause: string }
  | { result: { value?: unknown; diagnostics: Diagnostic[] } };
