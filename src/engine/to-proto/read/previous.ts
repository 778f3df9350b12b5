import { type NamedType, type ProtoFile, typesIn } from "../../proto/model.ts";

/** The .proto that an earlier run wrote. */
export class Previous {
  readonly file?: ProtoFile;
  /** In the order written, so each comes before those nested in it. */
  readonly types: readonly NamedType[];
  private readonly byPath: Map<string, NamedType>;

  constructor(file?: ProtoFile) {
    this.file = file;
    this.types = file ? typesIn(file).sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0)) : [];
    const skipped = file?.package ? file.package.length + 1 : 0;
    this.byPath = new Map(this.types.map((type) => [type.fullName.slice(skipped), type]));
  }

  /** By its name within the package. */
  find(...path: readonly string[]): NamedType | undefined {
    return this.byPath.size > 0 ? this.byPath.get(path.join(".")) : undefined;
  }
}
