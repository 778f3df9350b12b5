import type {
  Facts,
  Model,
  NamedType,
  Output,
  PayloadChecker,
  Result,
  Service,
  SourceFile,
} from "../engine/index.ts";
import { type Converted, isSplit, type Request } from "./api.ts";
import { keyOf, lastResult } from "./last-result.ts";
import { protoSession } from "./proto-session.ts";
import { schemaSession } from "./schema-session.ts";

/** One conversion, with what the jobs on it need. */
export interface Session {
  model: Model;
  outputs: Output[];
  /** The messages and schemas that a payload can be checked against. */
  subjects: string[];
  /** The subject that goes by this name, or by this message's. */
  subjectNamed(name: string | undefined): string | undefined;
  typeOf(subject: string): NamedType | undefined;
  /** The output that declares a subject which is no output's root. */
  outputOf?(subject: string): Output | undefined;
  outline(path: string | undefined): Converted["outline"];
  /** The main type of one file, or of all. */
  main(path: string | undefined): string | undefined;
  /** The types or references that an output needs and that were not found, so that it accepts any value for them. */
  missingFrom(output: Output): string[];
  /** What stands at the top of an output's tree of fields. */
  rootsOf(output: Output): (NamedType | Service)[];
  /** With an output, the facts include places in its code. */
  facts(output?: Output): Promise<Facts>;
  checker(subject: string): Promise<Result<PayloadChecker>>;
  schemaText(subject: string): string | undefined;
  excerpt(subject: string, payload: string, withComments: boolean): SourceFile[] | undefined;
}

const sessions = lastResult<Promise<Result<Session>>>();

export function sessionFor(request: Request): Promise<Result<Session>> {
  const { direction, files, active, options, previous, previousFiles = [] } = request;
  const key = [
    direction,
    JSON.stringify(options),
    ...(direction === "to-proto"
      ? [isSplit(request) || active, previous, previousFiles.length, ...keyOf(previousFiles)]
      : []),
    ...keyOf(files),
  ];
  return sessions(key, () => (direction === "to-schema" ? protoSession(request) : schemaSession(request)));
}
