import { type Field, type NamedType, type ProtoFile, typesIn } from "../proto/model.ts";

/** The .proto that an earlier run wrote. Its types are found by their name within the package. */
export class Previous {
  readonly file?: ProtoFile;
  private readonly types = new Map<string, NamedType>();
  private readonly nestedTypes = new Map<string, string>();

  constructor(file?: ProtoFile) {
    this.file = file;
    for (const type of file ? typesIn(file) : []) {
      const path = this.pathOf(type);
      this.types.set(path, type);
      for (const field of type.kind === "message" ? type.fields : []) {
        if (typeof field.type === "object" && field.type.parent === type)
          this.nestedTypes.set(`${path}.${field.name}`, field.type.name);
      }
    }
  }

  /** A type of another file keeps its full name, after a dot. */
  pathOf({ file, fullName }: NamedType): string {
    return file === this.file ? fullName.slice(file.package ? file.package.length + 1 : 0) : `.${fullName}`;
  }

  find(path: string): NamedType | undefined {
    return this.types.get(path);
  }

  has(path: readonly string[]): boolean {
    return this.types.size > 0 && this.types.has(path.join("."));
  }

  fields(path: string): readonly Field[] {
    const type = this.types.get(path);
    return type?.kind === "message" ? type.fields : [];
  }

  /** Field names by the JSON keys that they stood for. */
  fieldNames(path: string): Map<string, string> {
    const fields = this.fields(path);
    return new Map([
      ...fields.map(({ name }) => [name, name] as const),
      ...fields.map(({ jsonName, name }) => [jsonName, name] as const),
    ]);
  }

  /** The name of a field's type, if that was declared in the field's own message. */
  nestedTypeOf(path: string, fieldName: string): string | undefined {
    return this.nestedTypes.get(`${path}.${fieldName}`);
  }
}
