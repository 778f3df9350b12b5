import { readFileSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import {
  type BufWorkspace,
  type Diagnostic,
  dependencyNote,
  findBufWorkspace,
  isLeftOut,
  leftOutNote,
  moduleHolding,
} from "../engine/index.ts";
import { decodeFile } from "./decoding.ts";
import { below, isFile, realPath } from "./files.ts";
import { isFolder, protosBelow } from "./folders.ts";
import { foldersFrom, shown } from "./import-roots.ts";
import type { Reporter } from "./reporter.ts";

const slashed = (path: string) => resolve(path).replaceAll(sep, "/");

function read(path: string): string | undefined {
  try {
    return isFile(path) ? decodeFile(path, readFileSync(path)).value : undefined;
  } catch {
    // An empty configuration leaves the files as they are without one.
    return "";
  }
}

/** The buf workspaces of a run's files, which decide what a folder holds and where imports start. */
export class BufWorkspaces {
  private readonly byConfig = new Map<string, BufWorkspace>();
  private readonly reporter: Reporter;

  constructor(reporter: Reporter) {
    this.reporter = reporter;
  }

  /** Finds the workspaces of a file or folder that the user named, and leaves out of its `files` what buf would. */
  async select(name: string, files: readonly string[]): Promise<readonly string[]> {
    const above = await this.around(isFolder(name) ? name : dirname(name));
    const workspaces = above ? [above] : await this.aroundEach(files);
    if (workspaces.length === 0 || !isFolder(name)) return files;
    const isSkipped = (path: string) => workspaces.some((workspace) => isLeftOut(workspace, slashed(path)));
    // The folder is read again, because a link may lead into what is excluded under its own name.
    const kept = protosBelow(name, isSkipped);
    // A folder that is outside every module was named for its own sake.
    if (kept.length === 0) return files;
    const real = new Set(kept.map(realPath));
    const skipped = files.filter((file) => !real.has(realPath(file)));
    for (const workspace of workspaces)
      this.report(
        leftOutNote(
          workspace,
          skipped.filter((file) => isLeftOut(workspace, slashed(file))),
        ),
      );
    return kept;
  }

  /** The import roots of a file that a module holds, with that module's first. */
  rootsOf(file: string): string[] {
    for (const workspace of this.byConfig.values()) {
      const own = moduleHolding(workspace, slashed(file));
      if (own)
        return [own, ...workspace.modules.filter((other) => other !== own)].map(({ root }) => shown(root));
    }
    return [];
  }

  /** The import roots of every workspace that a file lies in, whether or not a module holds it. */
  rootsAround(file: string): string[] {
    return [...this.byConfig.values()]
      .filter(({ folder }) => below(folder, file) !== undefined)
      .flatMap(({ modules }) => modules.map(({ root }) => shown(root)));
  }

  adviceOn(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    return [...this.byConfig.values()]
      .flatMap((workspace) => dependencyNote(workspace, diagnostics))
      .map(asShown);
  }

  private async aroundEach(files: readonly string[]): Promise<BufWorkspace[]> {
    const found = new Set<BufWorkspace | undefined>();
    for (const folder of new Set(files.map(dirname))) found.add(await this.around(folder));
    return [...found].filter((workspace) => workspace !== undefined);
  }

  private async around(folder: string): Promise<BufWorkspace | undefined> {
    const { value, diagnostics } = await findBufWorkspace(foldersFrom(folder).map(slashed), read);
    this.report(diagnostics);
    if (value && !this.byConfig.has(value.config)) this.byConfig.set(value.config, value);
    return value && this.byConfig.get(value.config);
  }

  private report(diagnostics: readonly Diagnostic[]): void {
    this.reporter.reportOnce(diagnostics.map(asShown));
  }
}

const asShown = (diagnostic: Diagnostic): Diagnostic => ({
  ...diagnostic,
  file: diagnostic.file && shown(diagnostic.file),
});
