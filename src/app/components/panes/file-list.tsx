import type { Diagnostic, Severity } from "../../../engine/diagnostic.ts";
import { showFile } from "../../state/following.ts";
import { bySeverity } from "../../state/markers.ts";
import { sideOf, useStore } from "../../state/store.ts";
import { Popover } from "../widgets/popover.tsx";
import { SearchList } from "../widgets/search-list.tsx";

export type ProblemCounts = Map<string | undefined, { count: number; severity: Severity }>;

/** For each file, how many problems stand in it, and the gravest. */
export function countProblems(diagnostics: readonly Diagnostic[] = []): ProblemCounts {
  const counts: ProblemCounts = new Map();
  for (const { severity, code, file, repeats = [] } of bySeverity(diagnostics)) {
    for (const path of code === "empty-file" ? [] : new Set([file, ...repeats.map((place) => place.file)])) {
      const known = counts.get(path);
      counts.set(path, { count: (known?.count ?? 0) + 1, severity: known?.severity ?? severity });
    }
  }
  return counts;
}

export function ProblemCount({ counts, path }: { counts: ProblemCounts; path: string }) {
  const { count, severity } = counts.get(path) ?? {};
  return (
    count && (
      <span className={`count ${severity}`}>
        {count}
        <span className="unseen">{count === 1 ? " problem" : " problems"}</span>
      </span>
    )
  );
}

export function FileList({ counts }: { counts: ProblemCounts }) {
  const files = useStore((state) => sideOf(state).files);
  const active = useStore((state) => sideOf(state).active);
  const items = () =>
    files.map(({ path }, index) => ({
      label: path.slice(path.lastIndexOf("/") + 1),
      detail: path.slice(0, path.lastIndexOf("/") + 1),
      aside: <ProblemCount counts={counts} path={path} />,
      isCurrent: index === active,
      run: () => showFile(index),
    }));
  return (
    <Popover className="picker fixed" label={`${files.length.toLocaleString("en")} files`}>
      {(close) => <SearchList noun="files" items={items()} close={close} />}
    </Popover>
  );
}
