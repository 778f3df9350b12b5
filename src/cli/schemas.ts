import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import type { DiagnosticCode } from "../engine/index.ts";
import { type FindFile, LIMITS, type SourceFile, sizeRefusal } from "../engine/index.ts";
import { below, isFile, readSource } from "./files.ts";
import type { Reporter } from "./reporter.ts";

function realPath(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    return undefined;
  }
}

/** Reads the files that a relative `$ref` leads to. A schema from a stranger must not be able to read any file at all. */
export class ReferencedFiles {
  private readonly byRealPath: Map<string | undefined, SourceFile | undefined>;
  private readonly includes: readonly string[];
  private readonly reporter: Reporter;
  private total: number;

  /** `given` are the files that were named on the command line. */
  constructor(given: readonly SourceFile[], includes: readonly string[], reporter: Reporter) {
    this.byRealPath = new Map(given.map((file) => [realPath(file.path), file]));
    this.includes = includes;
    this.reporter = reporter;
    this.total = given.reduce((sum, { text }) => sum + text.length, 0);
  }

  /** Finds files below the current folder, these inputs' folders or an `-I`. */
  finderFor(...inputs: SourceFile[]): FindFile {
    const folders = [".", ...new Set(inputs.map(({ path }) => dirname(path))), ...this.includes].flatMap(
      (folder) => realPath(folder) ?? [],
    );
    return (path, address) => {
      if (isFile(path)) return this.read(path, folders);
      const [included, second] = this.includes.map((folder) => join(folder, address)).filter(isFile);
      const file = included && !second ? this.read(included, folders) : undefined;
      if (file) this.note("loose-ref", `There is no ${path}, so ${included} is taken for it.`);
      return file;
    };
  }

  private read(path: string, folders: readonly string[]): SourceFile | undefined {
    const real = realPath(path) ?? path;
    if (this.byRealPath.has(real)) return this.byRealPath.get(real);
    if (folders.every((folder) => below(folder, real) === undefined)) {
      this.note(
        "outside-folders",
        `${path} is not read, since it lies outside the current folder and the input's. -I allows another.`,
      );
      return undefined;
    }
    let file = readSource(path, this.reporter);
    this.total += file?.text.length ?? 0;
    if (this.total > LIMITS.sourceBytes) {
      this.reporter.report([sizeRefusal(path)]);
      file = undefined;
    }
    this.byRealPath.set(real, file);
    return file;
  }

  private note(code: DiagnosticCode, message: string): void {
    this.reporter.reportOnce([{ severity: "note", code, message }]);
  }
}
