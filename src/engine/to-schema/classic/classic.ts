import type { Diagnostic, Result } from "../../diagnostic.ts";
import { groupBy } from "../../group-by.ts";
import type { ToSchemaOptions } from "../../options.ts";
import type { Mapping, Output } from "../../output.ts";
import { type Enum, type Message, type Model, type NamedType, placeOf } from "../../proto/model.ts";
import { extensionOf, PREFIX_FIX } from "../file-names.ts";
import { pluginFlag } from "../plugin-options.ts";
import { enumShape, isConstants } from "./enum.ts";
import { gapNote } from "./gaps.ts";
import { flagsOf, hasOwnForm, MessageWriter } from "./message.ts";
import { type Piece, printShape } from "./print.ts";

const DRAFT_04 = "http://json-schema.org/draft-04/schema#";
const DRAFT_06 = "http://json-schema.org/draft-06/schema#";

/** The classic target: protoc-gen-jsonschema's output, byte for byte. */
export function classicSchemas(
  model: Model,
  roots: readonly NamedType[],
  given: ToSchemaOptions,
): Result<Output[]> {
  const options = { ...given, enums_as_constants: false };
  const diagnostics: Diagnostic[] = [];
  const files = new ClassicFiles(options);
  const outputs = new Map<NamedType, Output>();
  const names = new Set<string>();
  const surveyed = new Set<Message>();
  let dialect = DRAFT_04;
  // The plugin takes files imports first, and its draft moves on for good at the first constant.
  const byFile = groupBy(roots, (root) => root.file);
  for (const root of model.files.flatMap((file) => byFile.get(file) ?? [])) {
    if (root.kind === "enum" ? isConstants(root, {}) : survey(root, surveyed, options, diagnostics))
      dialect = DRAFT_06;
    const folder = options.prefix_schema_files_with_package ? `${root.file.package || "package"}/` : "";
    const name = `${folder}${root.name}.${extensionOf(root.file, options, diagnostics)}`;
    if (names.has(name)) {
      const message = `Two schemas would be written to ${name}. prefix_schema_files_with_package gives each package a folder.`;
      diagnostics.push({
        severity: "error",
        code: "file-name-clash",
        message,
        ...placeOf(root),
        fix: PREFIX_FIX,
      });
    }
    names.add(name);
    outputs.set(root, files.output(name, root, dialect));
  }
  return { value: roots.flatMap((root) => outputs.get(root) ?? []), diagnostics };
}

const messagesUsedBy = (message: Message) =>
  message.fields.flatMap(({ type }) =>
    typeof type === "object" && type.kind === "message" && !hasOwnForm(type) ? [type] : [],
  );

/** Notes the gaps in the messages that `root` is the first to reach. Returns whether any writes constants. */
function survey(
  root: Message,
  surveyed: Set<Message>,
  options: ToSchemaOptions,
  diagnostics: Diagnostic[],
): boolean {
  let hasConstants = false;
  const queue = [root];
  for (const message of queue) {
    if (surveyed.has(message)) continue;
    surveyed.add(message);
    const own = flagsOf(message, options);
    for (const field of message.fields.filter((candidate) => !pluginFlag(candidate, "field", "ignore"))) {
      const flags = field.mapKey ? options : own;
      hasConstants ||=
        typeof field.type === "object" && field.type.kind === "enum" && isConstants(field.type, flags);
      const note = message.file.builtin ? undefined : gapNote(field, flags);
      if (note) diagnostics.push(note);
    }
    for (const used of messagesUsedBy(message)) queue.push(used);
  }
  return hasConstants;
}

class ClassicFiles {
  private readonly options: ToSchemaOptions;
  private readonly writer: MessageWriter;
  private readonly printed = new Map<Message, { pieces: Piece[]; size: number }>();
  private readonly uses = new Map<Message, Message[]>();
  private readonly inline = new Map<Message, boolean>();

  constructor(options: ToSchemaOptions) {
    this.options = options;
    this.writer = new MessageWriter(options, (type) => this.isInline(type));
  }

  output(name: string, root: NamedType, dialect: string): Output {
    const write = (mappings: Mapping[]) =>
      root.kind === "enum"
        ? this.writeEnum(root, dialect, mappings)
        : this.writeMessage(root, dialect, mappings);
    return {
      name,
      typeName: root.fullName,
      size: () =>
        root.kind === "enum"
          ? write([]).length
          : this.defined(root).reduce((sum, message) => sum + this.print(message).size, 100),
      text: () => write([]),
      sourceMap: () => {
        const mappings: Mapping[] = [];
        write(mappings);
        return mappings;
      },
    };
  }

  private reach(starts: readonly Message[]): Set<Message> {
    const found = new Set(starts);
    for (const message of found) {
      const used = this.uses.get(message) ?? messagesUsedBy(message);
      this.uses.set(message, used);
      for (const next of used) found.add(next);
    }
    return found;
  }

  private isInline(type: Message): boolean {
    if (!type.fullName.startsWith("google.protobuf.")) return false;
    const isInline = this.inline.get(type) ?? !this.reach(messagesUsedBy(type)).has(type);
    this.inline.set(type, isInline);
    return isInline;
  }

  private defined(root: Message): Message[] {
    return [...this.reach([root])].filter((message) => message === root || !this.isInline(message));
  }

  private print(message: Message): { pieces: Piece[]; size: number } {
    let printed = this.printed.get(message);
    if (!printed) {
      const pieces = printShape(this.writer.message(message), "        ");
      const size = pieces.reduce(
        (sum, piece) =>
          sum +
          (typeof piece === "string"
            ? piece.length
            : "reference" in piece
              ? 16 + piece.reference.fullName.length
              : 0),
        16 + message.fullName.length,
      );
      printed = { pieces, size };
      this.printed.set(message, printed);
    }
    return printed;
  }

  private writeEnum(root: Enum, dialect: string, mappings: Mapping[]): string {
    const shape = enumShape(root, { enums_as_strings_only: this.options.enums_as_strings_only });
    return join(
      [{ opens: root }, ...printShape({ ...shape, $schema: dialect }, ""), { closes: root }],
      new Map(),
      mappings,
    );
  }

  private writeMessage(root: Message, dialect: string, mappings: Mapping[]): string {
    const messages = this.defined(root);
    const preferred = (message: Message) =>
      message === root || this.options.type_names_with_no_package ? message.name : message.fullName;
    const sameNamed = groupBy(messages, preferred);
    const isRootNameTaken = messages.some((message) => message !== root && message.fullName === root.name);
    const keepsName = (message: Message) =>
      message === root ? !isRootNameTaken : sameNamed.get(preferred(message))?.length === 1;
    const names = new Map(
      messages.map((message) => [message, keepsName(message) ? preferred(message) : message.fullName]),
    );
    const pieces: Piece[] = [
      `{\n    "$schema": "${dialect}",\n    "$ref": `,
      { reference: root },
      ',\n    "definitions": {',
    ];
    for (const [index, [message, name]] of [...names].sort(([, a], [, b]) => (a < b ? -1 : 1)).entries()) {
      pieces.push(`${index > 0 ? "," : ""}\n        `, { opens: message }, `"${name}": `);
      for (const piece of this.print(message).pieces) pieces.push(piece);
      pieces.push({ closes: message });
    }
    return `${join(pieces, names, mappings)}\n    }\n}`;
  }
}

function join(pieces: readonly Piece[], names: ReadonlyMap<Message, string>, mappings: Mapping[]): string {
  let text = "";
  const starts: number[] = [];
  for (const piece of pieces) {
    if (typeof piece === "string") text += piece;
    else if ("reference" in piece) text += `"#/definitions/${names.get(piece.reference)}"`;
    else if ("opens" in piece) starts.push(text.length);
    else {
      const { span, file } = piece.closes;
      const start = starts.pop() ?? 0;
      if (span) mappings.push({ output: { start, end: text.length }, file: file.path, source: span });
    }
  }
  return text;
}
