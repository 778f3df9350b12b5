import type { DiagnosticCode } from "../../diagnostic-codes.ts";
import { formatCount, LIMITS } from "../../limits.ts";
import { isBuiltin, isCommonImport, KNOWN_OPTION_FILES } from "../builtins.ts";
import { linkAll } from "../link/all.ts";
import type { Literal, Options } from "../literal.ts";
import { Loader } from "../load.ts";
import type { Model, NamedType } from "../model.ts";
import type { ParsedFile } from "../parse/file.ts";
import { Report } from "../report.ts";
import type { DescriptorSet } from "./detect.ts";
import { FileReader, type ReadOptions } from "./file.ts";
import { decodeOptions } from "./options.ts";
import { decodeRecord, type FileRecord, isTooLarge } from "./records.ts";

/** Adds descriptors to a loader. Their custom options are read by `finish`, once the model is linked. */
export class DescriptorReader {
  private readonly pending: { bytes: Uint8Array; messageName: string; owner: { options: Options } }[] = [];
  private readonly loader: Loader;
  private readonly standardTypes: ReadonlyMap<string, NamedType>;

  private constructor(loader: Loader, standardTypes: ReadonlyMap<string, NamedType>) {
    this.loader = loader;
    this.standardTypes = standardTypes;
  }

  static async open(loader: Loader): Promise<DescriptorReader> {
    const own = new Loader(() => undefined);
    const descriptor = await own.find("google/protobuf/descriptor.proto", "");
    const { result } = await linkAll(own, descriptor ? [descriptor] : []);
    return new DescriptorReader(loader, result.value?.types ?? new Map());
  }

  add(records: readonly FileRecord[]): ParsedFile[] {
    const paths = new Set(records.map(({ name }) => name));
    return records.map((record) => {
      const { file } = new FileReader(record, this.readOptions);
      const report = new Report(file.path);
      file.builtin = isBuiltin(file.path);
      for (const { path } of file.imports.filter(
        (line) => !paths.has(line.path) && isOptionFile(line.path),
      )) {
        report.warning(
          "missing-import",
          `The options of "${path}" cannot be read without that file. Make the descriptor set with --include_imports.`,
          undefined,
        );
      }
      if (hasGarbledComments(record)) report.warning("encoding", GARBLED_COMMENTS, undefined);
      return this.loader.add({ file, report });
    });
  }

  /** Adds a set, and returns the files in it that are the user's own. */
  addSet({ path, bytes }: DescriptorSet): ParsedFile[] {
    try {
      if (isTooLarge(bytes))
        return this.refuse(
          path,
          "too-large",
          `This descriptor set stands for more than ${formatCount(LIMITS.protoTokens)} tokens, which is the limit.`,
        );
      const files = this.add(decodeRecord("FileDescriptorSet", bytes).file);
      if (files.length === 0) throw new SyntaxError("no files");
      const own = files.filter(({ file }) => !isCommonImport(file.path) && !isOptionFile(file.path));
      return own.length > 0 ? own : files;
    } catch {
      return this.refuse(path, "bad-descriptors", "This descriptor set is damaged or cut off.");
    }
  }

  private refuse(path: string, code: DiagnosticCode, message: string): ParsedFile[] {
    const parsed = this.loader.parse({ path, text: "" });
    parsed.report.diagnostics.length = 0;
    parsed.report.error(code, message, undefined);
    return [parsed];
  }

  finish({ types }: Model): void {
    for (const { bytes, messageName, owner } of this.pending) {
      const type = types.get(`google.protobuf.${messageName}`);
      if (type?.kind !== "message" || type.extendedBy.length === 0) continue;
      try {
        owner.options = new Map([...owner.options, ...decodeOptions(bytes, type)]);
      } catch {
        // Bytes that do not fit the option's declaration are an unknown field to every protobuf runtime too.
      }
    }
  }

  private readonly readOptions: ReadOptions = (bytes, messageName, owner) => {
    const type = this.standardTypes.get(`google.protobuf.${messageName}`);
    if (bytes.length === 0 || type?.kind !== "message") return new Map<string, Literal[]>();
    if (owner) this.pending.push({ bytes, messageName, owner });
    return decodeOptions(bytes, type);
  };
}

const isOptionFile = (path: string) => KNOWN_OPTION_FILES.some(({ pattern }) => pattern.test(path));

const GARBLED_COMMENTS =
  "Some comments are not UTF-8, and protoc passes them on as they are, so they are garbled. Save the file as UTF-8, or convert the .proto itself.";

/** U+FFFD is what the decoder leaves of bytes that are not UTF-8. */
function hasGarbledComments({ sourceCodeInfo }: FileRecord): boolean {
  return (sourceCodeInfo?.location ?? []).some(({ leadingComments, trailingComments }) =>
    `${leadingComments}${trailingComments}`.includes("\ufffd"),
  );
}
