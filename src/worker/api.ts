import type { Diagnostic, Direction, Mapping, PayloadReport, Result, SourceFile } from "../engine/index.ts";

export type { Mapping, PayloadReport, Wire } from "../engine/index.ts";

/** A descriptor set's `text` is its bytes in base64. */
export interface OpenFile extends SourceFile {
  isDescriptorSet?: boolean;
}

/** Everything that a conversion depends on. */
export interface Request {
  direction: Direction;
  files: OpenFile[];
  /** The file on show, which is the one converted to proto. */
  active: number;
  options: Record<string, boolean | string | readonly string[]>;
  /** The name of the chosen output; the first is meant if there is none by that name. */
  output?: string;
  /** The message that payloads are checked against, if it is not the output's own. */
  message?: string;
  previous?: string;
}

export const PAYLOAD_PATH = "Payload";
export const PREVIOUS_PATH = "Previous .proto";

export interface Converted {
  names: string[];
  shown?: { name: string; text: string; mappings: Mapping[] };
  /** The choices for `Request.message`. */
  subjects: string[];
  /** The one that payloads are checked against. */
  subject?: string;
  counts: { messages: number; enums: number };
  /** The folders that the import lines start from. */
  importRoots: string[];
}

export interface Jobs {
  convert(request: Request): Result<Converted>;
  zip(request: Request): Result<Uint8Array>;
  open(files: { path: string; bytes: Uint8Array }[]): Result<OpenFile[]>;
  check(input: { request: Request; payload: string; each?: boolean }): Result<PayloadReport>;
  /** The schema that payloads are checked against, as JSON, for the editor's completions. */
  schema(request: Request): Result<string>;
  sample(request: Request): Result<string>;
  decode(input: { request: Request; text: string }): Result<string>;
}

export type JobName = keyof Jobs;
export type Call = { [Name in JobName]: { name: Name; input: Parameters<Jobs[Name]>[0] } }[JobName];

/** `ready` comes once, when the worker has loaded: time limits run from then. */
export type Reply =
  { ready: true } | { progress: string } | { result: { value?: unknown; diagnostics: Diagnostic[] } };
