/**
 * The engine's door. Each phase returns its value with its diagnostics, and no input makes it throw.
 *
 *   compileProto -> toSchemas            .proto or descriptors -> model -> JSON Schema
 *   toProto, toProtos                    JSON Schema -> proto3
 *   checkerForProto, checkerForSchema    verdicts, wire bytes and samples for payloads
 *
 * The later phases load on first use, so that each command pays only for what it runs.
 */

import type * as Assist from "./assist/on-demand.ts";
import type * as Documents from "./json-schema/documents.ts";
import type * as AgainstProto from "./payload/against-proto.ts";
import type * as AgainstSchema from "./payload/against-schema.ts";
import type * as Subjects from "./payload/subjects.ts";
import type * as Plugin from "./plugin.ts";
import type * as ToProto from "./to-proto/to-proto.ts";

export type { Change } from "./assist/changes.ts";
export type { Completion, Completions } from "./assist/completion/completion.ts";
export type { Facts, FieldTree, Row } from "./assist/fields/rows.ts";
export { foldUses } from "./assist/fold-uses.ts";
export type { DocumentSymbol, LanguageService, Lookup } from "./assist/language/service.ts";
export { mainMessage } from "./assist/main-message.ts";
export { protoExcerpt } from "./assist/proto-excerpt.ts";
export { schemaExcerpt } from "./assist/schema-excerpt.ts";
export { unresolvedTypes } from "./assist/unresolved-types.ts";
export {
  type Diagnostic,
  type Fix,
  groupRepeats,
  hasErrors,
  type Place,
  positionFinder,
  type Result,
  type Severity,
  type SourceFile,
  type Span,
} from "./diagnostic.ts";
export type { DiagnosticCode } from "./diagnostic-codes.ts";
export { stringAt, toValue } from "./json/tree.ts";
export type { FindFile, SchemaFiles } from "./json-schema/open.ts";
export { LIMITS, sizeRefusal } from "./limits.ts";
export {
  type Direction,
  OPTIONS,
  type OptionSpec,
  type OptionsOf,
  type OptionValue,
  PRESETS,
  parseOptions,
  type Target,
  TO_PROTO_PRESETS,
  type ToProtoOptions,
  type ToSchemaOptions,
} from "./options.ts";
export { type Mapping, type Output, tooMuchOutput } from "./output.ts";
export type { PayloadChecker } from "./payload/checker.ts";
export type { Wire } from "./payload/protobuf/wire.ts";
export type { WireRow } from "./payload/protobuf/wire-rows.ts";
export { looksLikeLines } from "./payload/records/splitter.ts";
export type { Difference, PayloadReport } from "./payload/report.ts";
export type { CheckOptions } from "./payload/setting.ts";
export {
  type BufWorkspace,
  dependencyNote,
  findBufWorkspace,
  isLeftOut,
  leftOutNote,
  moduleHolding,
} from "./proto/buf-workspace.ts";
export { isBuiltin } from "./proto/builtins.ts";
export { compileDraft, compileProto, type ProtoSource, UNKNOWN_TYPE_CODES } from "./proto/compile.ts";
export { type DescriptorSet, isDescriptorSet } from "./proto/descriptors/detect.ts";
export type { Literal, Options } from "./proto/literal.ts";
export type { FindImport } from "./proto/load.ts";
export {
  type Comments,
  type Declaration,
  type Enum,
  type EnumValue,
  type Field,
  type Import,
  type Message,
  type Method,
  type MethodType,
  type Model,
  type NamedType,
  type NumberRange,
  type Oneof,
  type ProtoFile,
  type Scalar,
  type Scope,
  type Service,
  type Syntax,
  type TypeReference,
  typesIn,
} from "./proto/model.ts";
export { findAmong } from "./proto/open-files.ts";
export { settleOptions } from "./targets.ts";
export { fromBase64, toBase64 } from "./text/base64.ts";
export { decodeGuessing, decodeText, detectAndDecodeText, legacyEncodingOf } from "./text/decode.ts";
export { CODE_PAGES, decodeAs, encodingOf } from "./text/encodings.ts";
export type { Detector } from "./text/guess.ts";
export { didYouMean, nearest } from "./text/suggest.ts";
export type { ProtoOutput, ToProtoInput, ToProtosInput } from "./to-proto/to-proto.ts";
export { schemaOfType, toSchemas } from "./to-schema/to-schema.ts";

export const toProto: typeof ToProto.toProto = async (input) =>
  (await import("./to-proto/to-proto.ts")).toProto(input);

export const toProtos: typeof ToProto.toProtos = async (input) =>
  (await import("./to-proto/to-proto.ts")).toProtos(input);

export const checkerForProto: typeof AgainstProto.checkerForProto = async (...args) =>
  (await import("./payload/against-proto.ts")).checkerForProto(...args);

export const checkerForSchema: typeof AgainstSchema.checkerForSchema = async (...args) =>
  (await import("./payload/against-schema.ts")).checkerForSchema(...args);

export const subjectsOf = async (output: ToProto.ProtoOutput): Promise<Subjects.SchemaSubject[]> =>
  (await import("./payload/subjects.ts")).subjectsOf(output);

export const preferSchema: typeof Documents.preferSchema = async (file) =>
  (await import("./json-schema/documents.ts")).preferSchema(file);

export const loadAssist = (): Promise<typeof Assist> => import("./assist/on-demand.ts");

export const holdsData: typeof Documents.holdsData = async (file) =>
  (await import("./json-schema/documents.ts")).holdsData(file);

export const answerPlugin: typeof Plugin.answerPlugin = async (request) =>
  (await import("./plugin.ts")).answerPlugin(request);

export { watchPatterns } from "./patterns/running.ts";
