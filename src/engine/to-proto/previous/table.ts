import type { Place } from "../../diagnostic.ts";
// What is known from the previous .proto files, as plain data. read.ts fills this table, and match/ pairs its rows
// with what the schemas call for. No other phase sees the files, their options or their comments.

import type { Scalar } from "../../proto/model.ts";
import type { Range } from "../numbers/ranges.ts";
import type { OldRpc } from "./read-rpcs.ts";

export type { OldRpc };

/** What a declaration had beside its name and number. */
export interface Written {
  place: Place;
  /** Its comment, without the lines that state constraints. */
  description: string;
  /** Each option by its path, such as `deprecated` or `(buf.validate.field).string.min_len`. */
  optionPaths: string[];
  /** Whether it had a comment in a place where Twinschema writes none. */
  hasOtherComments: boolean;
}

export interface OldFile {
  path: string;
  package: string;
  /** The values of each file option, as proto text. */
  options: ReadonlyMap<string, string[]>;
  /** The imports that its custom options may need. */
  optionImports: string[];
  /** Where it declared extensions. */
  extensions: Place[];
  /** In the order written. */
  types: OldType[];
}

interface OldTypeBase extends Written {
  name: string;
  fullName: string;
  /** Its name within the package, such as `Order.Line`. */
  path: string;
  /** The schema that it stood for, where its name does not show that. */
  source?: { name: string; path: string };
  parent?: OldMessage;
  /** Absent from a type that the previous files only imported. */
  file?: OldFile;
  reservedNumbers: Range[];
  reservedNames: string[];
}

export interface OldMessage extends OldTypeBase {
  kind: "message";
  fields: OldField[];
  /** The name of its first oneof. */
  oneof?: string;
}

export interface OldEnum extends OldTypeBase {
  kind: "enum";
  values: OldValue[];
}

export type OldType = OldMessage | OldEnum;

export interface OldField extends Written {
  name: string;
  number: number;
  jsonName: string;
  hasJsonNameOption: boolean;
  type?: Scalar | OldType;
  label?: "optional" | "required" | "repeated";
  mapKey?: Scalar;
  oneof?: string;
  /** The one value that its constraints allowed. */
  constant?: string;
  /** Whether its constraints listed the values that it may have. */
  listsValues: boolean;
}

export interface OldValue extends Written {
  name: string;
  number: number;
  /** How JSON spelt it, with its quotes, where its name does not show that. */
  spelling?: string;
}

export class Previous {
  readonly files: readonly OldFile[];
  /** In the order written, so each comes before those nested in it. */
  readonly types: readonly OldType[];
  readonly rpcs: readonly OldRpc[];
  private readonly byPath = new Map<string, OldType>();
  private readonly filesByPath: Map<string, OldFile>;
  private readonly names = new Set<string>();

  constructor(files: readonly OldFile[] = [], types: readonly OldType[] = [], rpcs: readonly OldRpc[] = []) {
    [this.files, this.types, this.rpcs] = [files, types, rpcs];
    this.filesByPath = new Map(files.map((file) => [file.path, file]));
    for (const type of types) {
      const { path } = type;
      const inside = type.kind === "message" ? `${path}.` : path.slice(0, -type.name.length);
      if (!this.byPath.has(path)) this.byPath.set(path, type);
      this.names.add(path);
      for (const { name } of membersOf(type)) this.names.add(inside + name);
    }
  }

  get isEmpty(): boolean {
    return this.files.length === 0;
  }

  fileAt(path: string): OldFile | undefined {
    return this.filesByPath.get(path);
  }

  /** Whether a type, a field or an enum value had this name. */
  declares(scope: readonly string[], name: string): boolean {
    return !this.isEmpty && this.names.has([...scope, name].join("."));
  }

  /** By its name within the package. */
  find(...path: readonly string[]): OldType | undefined {
    return this.isEmpty ? undefined : this.byPath.get(path.join("."));
  }
}

export const membersOf = (type: OldType): readonly (OldField | OldValue)[] =>
  type.kind === "message" ? type.fields : type.values;

export const asMessage = (type: OldField["type"]) =>
  typeof type === "object" && type.kind === "message" ? type : undefined;

export const asEnum = (type: OldField["type"]) =>
  typeof type === "object" && type.kind === "enum" ? type : undefined;
