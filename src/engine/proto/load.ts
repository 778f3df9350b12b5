import type { SourceFile } from "../diagnostic.ts";
import { LIMITS } from "../limits.ts";
import { KNOWN_OPTION_FILES, LANGUAGE_FEATURES, readBuiltin } from "./builtins.ts";
import type { Import } from "./model.ts";
import { type ParsedFile, parseFile } from "./parse/file.ts";

/** Finds the file that an import line names. Two results with one `path` are one file. */
export type FindImport = (path: string, importer: string) => SourceFile | undefined;

/** Reads files and, in turn, their imports. */
export class Loader {
  /** Each after its imports. */
  readonly loaded: ParsedFile[] = [];
  /** The imports that were not found. Only linking shows whether they are needed. */
  readonly missing: { parsed: ParsedFile; line: Import }[] = [];
  readonly started = performance.now();
  private readonly byPath = new Map<string, ParsedFile>();
  private readonly finished = new Set<ParsedFile>();
  private readonly trail: { parsed: ParsedFile; through: Import }[] = [];
  private readonly findImport: FindImport;
  private tokensLeft: number = LIMITS.protoTokens;

  constructor(findImport: FindImport) {
    this.findImport = findImport;
  }

  /** Makes a file that needs no parsing known under its path. */
  add(parsed: ParsedFile): ParsedFile {
    const known = this.byPath.get(parsed.file.path) ?? parsed;
    this.byPath.set(parsed.file.path, known);
    return known;
  }

  parse(source: SourceFile): ParsedFile {
    const known = this.byPath.get(source.path);
    if (known) return known;
    const parsed = this.add(parseFile(source, this.tokensLeft));
    this.tokensLeft = parsed.tokensLeft ?? this.tokensLeft;
    return parsed;
  }

  /** The user's own copy of a built-in file comes first, as with protoc. */
  async find(path: string, importer: string): Promise<ParsedFile | undefined> {
    const own = this.findImport(path, importer);
    if (own) return this.parse(own);
    const known = this.byPath.get(path);
    if (known && known.file.path !== importer) return known;
    const parsed = await this.findBuiltin(path);
    if (parsed) parsed.file.builtin = true;
    return parsed;
  }

  private async findBuiltin(path: string): Promise<ParsedFile | undefined> {
    const source = await readBuiltin(path);
    if (source) return this.parse(source);
    if (!LANGUAGE_FEATURES.includes(path)) return undefined;
    const parsed = (await import("./descriptors/language-features.ts")).readLanguageFeatures(path);
    return parsed && this.add(parsed);
  }

  async loadImports(parsed: ParsedFile): Promise<void> {
    if (this.finished.has(parsed)) return;
    for (const line of parsed.file.imports) {
      const imported = await this.find(line.path, parsed.file.path);
      if (!imported) {
        if (isMissing(line)) this.missing.push({ parsed, line });
        continue;
      }
      this.trail.push({ parsed, through: line });
      const cycleStart = this.finished.has(imported)
        ? -1
        : this.trail.findIndex((step) => step.parsed === imported);
      if (cycleStart >= 0) this.reportCycle(cycleStart);
      else {
        line.file = imported.file;
        await this.loadImports(imported);
      }
      this.trail.pop();
    }
    this.finished.add(parsed);
    this.loaded.push(parsed);
  }

  private reportCycle(start: number): void {
    const cycle = this.trail.slice(start);
    for (const step of cycle) step.parsed.isInCycle = true;
    const paths = [...cycle, ...cycle.slice(0, 1)].map((step) => step.parsed.file.path).join(" → ");
    cycle[0]?.parsed.report.error(
      "import-cycle",
      `Files cannot import each other in a circle: ${paths}.`,
      cycle[0].through.span,
    );
  }
}

/** Whether types may be lacking because this import was not found. */
export function isMissing(line: Import): boolean {
  return !line.file && !KNOWN_OPTION_FILES.some((known) => known.pattern.test(line.path));
}
