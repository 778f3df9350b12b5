import {
  compileDraft,
  type Diagnostic,
  dependencyNote,
  findBufWorkspace,
  isLeftOut,
  leftOutNote,
} from "../engine/index.ts";
import type { OpenFile } from "./api.ts";

const CONFIG = /(^|\/)buf(\.work)?\.yaml$/;

const isProto = ({ path, isDescriptorSet }: OpenFile) => !isDescriptorSet && /\.proto$/i.test(path);

/** Leaves out the .proto files that the buf workspaces among the files leave out. */
export async function selectAsBuf(
  opened: OpenFile[],
): Promise<{ files: OpenFile[]; diagnostics: Diagnostic[] }> {
  const configs = new Map(
    opened.filter(({ path }) => CONFIG.test(path)).map(({ path, text }) => [path, text]),
  );
  const diagnostics: Diagnostic[] = [];
  let files = opened;
  for (const folder of outermost([...configs.keys()].map((path) => path.replace(CONFIG, "")))) {
    const { value: workspace, diagnostics: unread } = await findBufWorkspace([folder], (path) =>
      configs.get(path),
    );
    diagnostics.push(...unread);
    if (!workspace) continue;
    const skipped = new Set(files.filter((file) => isProto(file) && isLeftOut(workspace, file.path)));
    // Files that were picked without their folders are in no module, and are still meant.
    if (skipped.size === files.filter(isProto).length) continue;
    files = files.filter((file) => !skipped.has(file));
    diagnostics.push(
      ...leftOutNote(
        workspace,
        [...skipped].map(({ path }) => path),
      ),
    );
    if (workspace.dependencies.length > 0)
      diagnostics.unshift(
        ...dependencyNote(workspace, (await compileDraft(files.filter(isProto))).diagnostics),
      );
  }
  return { files, diagnostics };
}

function outermost(folders: readonly string[]): Set<string> {
  const isInside = (folder: string, other: string) =>
    folder !== other && (other === "" || folder.startsWith(`${other}/`));
  return new Set(folders.filter((folder) => !folders.some((other) => isInside(folder, other))));
}
