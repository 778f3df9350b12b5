import type { Diagnostic, SourceFile } from "../diagnostic.ts";
import { tooLarge } from "../limits.ts";
import { decodeKey, fileName } from "./addresses.ts";

/** An `$id` or a `$ref` with its address, in JSON or YAML. A false match only costs the reading of a file. */
const ADDRESS = /(\$ref|\bid)["']?\s*:\s*(?:[|>][-+]?\s+)?(?:"([^"#]*)|'([^'#]*)|([^\s#,}]*))/g;

const nameIn = (address: string) => decodeKey(fileName(address));

const catalogues = new WeakMap<readonly SourceFile[], Catalogue>();

/** A caller that converts a folder passes the same list for each of its files, and it is searched only once. */
export function catalogueOf(files: readonly SourceFile[]): Catalogue {
  const known = catalogues.get(files);
  const catalogue = known?.holds(files) ? known : new Catalogue(files);
  catalogues.set(files, catalogue);
  return catalogue;
}

/** Tells which of many files a reference may mean, without parsing them. It goes by the last part of each address. */
export class Catalogue {
  readonly refusal: Diagnostic | undefined;
  private readonly files: readonly SourceFile[];
  private readonly byName = new Map<string, Set<SourceFile>>();
  private readonly byReference = new Map<string, Set<SourceFile>>();

  constructor(files: readonly SourceFile[]) {
    this.files = files.map(({ path, text }) => ({ path, text }));
    this.refusal = tooLarge(files);
    for (const file of this.refusal ? [] : this.files) {
      const { names, references } = addressesIn(file);
      for (const name of names) list(this.byName, name, file);
      for (const name of references) list(this.byReference, name, file);
    }
  }

  holds(files: readonly SourceFile[]): boolean {
    return (
      files.length === this.files.length &&
      this.files.every(({ path, text }, index) => path === files[index]?.path && text === files[index].text)
    );
  }

  /** A file answers to its own name, and to each `$id` in it. */
  answering(address: string): SourceFile[] {
    return [...(this.byName.get(nameIn(address)) ?? [])];
  }

  referringTo(file: SourceFile): SourceFile[] {
    const referrers = addressesIn(file).names.flatMap((name) => [...(this.byReference.get(name) ?? [])]);
    return [...new Set(referrers)].filter(({ path }) => path !== file.path);
  }
}

function addressesIn({ path, text }: SourceFile): { names: string[]; references: string[] } {
  const [names, references] = [new Set([fileName(path)]), new Set<string>()];
  for (const [, keyword, double, single, plain] of text.matchAll(ADDRESS)) {
    const address = double ?? single ?? plain;
    if (address) (keyword === "$ref" ? references : names).add(nameIn(address));
  }
  return { names: [...names], references: [...references] };
}

function list(byName: Map<string, Set<SourceFile>>, name: string, file: SourceFile): void {
  if (!byName.get(name)?.add(file)) byName.set(name, new Set([file]));
}
