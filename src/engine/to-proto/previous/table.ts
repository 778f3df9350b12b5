import { type NamedType, type ProtoFile, typesIn } from "../../proto/model.ts";

/** The .proto that an earlier run wrote. */
export class Previous {
  readonly file?: ProtoFile;
  /** In the order written, so each comes before those nested in it. */
  readonly types: readonly NamedType[];
  private readonly byPath: Map<string, NamedType>;
  private readonly names = new Set<string>();

  constructor(file?: ProtoFile) {
    this.file = file;
    this.types = file ? typesIn(file).sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0)) : [];
    const skipped = file?.package ? file.package.length + 1 : 0;
    this.byPath = new Map(this.types.map((type) => [type.fullName.slice(skipped), type]));
    for (const [path, type] of this.byPath) {
      const inside = type.kind === "message" ? `${path}.` : path.slice(0, -type.name.length);
      this.names.add(path);
      for (const { name } of type.kind === "message" ? type.fields : type.values)
        this.names.add(inside + name);
    }
  }

  /** Whether a type, a field or an enum value had this name. */
  declares(scope: readonly string[], name: string): boolean {
    return this.names.size > 0 && this.names.has([...scope, name].join("."));
  }

  /** By its name within the package. */
  find(...path: readonly string[]): NamedType | undefined {
    return this.byPath.size > 0 ? this.byPath.get(path.join(".")) : undefined;
  }
}
