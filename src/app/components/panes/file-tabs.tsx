import { type RefObject, useEffect, useMemo, useRef, useState } from "react";
import { addFile, closeFile, renameFile } from "../../state/editing.ts";
import { showFile } from "../../state/following.ts";
import { warn } from "../../state/notices.ts";
import { conversionOf, sideOf, useStore } from "../../state/store.ts";
import { IconButton } from "../widgets/icon-button.tsx";
import { countProblems, FileList, ProblemCount } from "./file-list.tsx";

export function FileTabs() {
  const files = useStore((state) => sideOf(state).files);
  const active = useStore((state) => sideOf(state).active);
  const diagnostics = useStore((state) => conversionOf(state)?.diagnostics);
  const counts = useMemo(() => countProblems(diagnostics), [diagnostics]);
  const [renaming, setRenaming] = useState<number>();
  const strip = useRef<HTMLUListElement>(null);
  const isCrowded = useWrapping(strip, files.length, files[active]?.id);
  return (
    <>
      {isCrowded && <FileList counts={counts} />}
      <ul ref={strip} className="file-tabs" aria-label="Files">
        {files.map(({ id, path }, index) => (
          <li key={id} data-id={id} className={index === active ? "active" : undefined}>
            {renaming === id ? (
              <Rename index={index} path={path} done={() => setRenaming(undefined)} />
            ) : (
              <button
                type="button"
                className="tab"
                title={path}
                aria-label={path}
                aria-current={index === active}
                tabIndex={isCrowded && index !== active ? -1 : 0}
                onClick={() => showFile(index)}
                onDoubleClick={() => setRenaming(id)}
              >
                <span className="clipped">{shorten(path)}</span>
                {files.length > 1 && <ProblemCount counts={counts} path={path} />}
              </button>
            )}
            {index === active && renaming !== id && (
              <>
                <IconButton icon="pencil" name={`Rename ${path}`} onClick={() => setRenaming(id)} />
                <IconButton icon="close" name={`Close ${path}`} onClick={() => closeFile(index)} />
              </>
            )}
          </li>
        ))}
      </ul>
      <IconButton icon="plus" name="Add a file" onClick={() => addFile()} />
      <span className="spacer" />
    </>
  );
}

/** Whether the tabs take more than one row. It keeps the row with the active one in sight. */
function useWrapping(
  ref: RefObject<HTMLElement | null>,
  count: number,
  activeId: number | undefined,
): boolean {
  const [wraps, setWraps] = useState(false);
  useEffect(() => {
    const strip = ref.current;
    const tab = strip?.querySelector(`[data-id="${activeId}"]`);
    if (!strip || !tab) return;
    const observer = new ResizeObserver(() => {
      setWraps(count > 1 && strip.scrollHeight > strip.clientHeight + 1);
      strip.scrollTop += tab.getBoundingClientRect().top - strip.getBoundingClientRect().top;
    });
    // A count of problems can widen any tab.
    for (const element of [strip, ...strip.children]) observer.observe(element);
    return () => observer.disconnect();
  }, [ref, count, activeId]);
  return wraps;
}

/** The end of a path is what tells files apart. */
function shorten(path: string): string {
  const parts = path.split("/");
  return path.length > 28 && parts.length > 1 ? `…/${parts.at(-1)}` : path;
}

function Rename({ index, path, done }: { index: number; path: string; done(): void }) {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.select(), []);
  const finish = (typed: string) => {
    const problem = renameFile(index, typed);
    if (problem) warn(problem);
    else done();
  };
  return (
    <input
      ref={input}
      type="text"
      aria-label="File path"
      defaultValue={path}
      spellCheck={false}
      onBlur={({ target }) => finish(target.value)}
      onKeyDown={({ key, currentTarget }) => {
        if (key === "Escape") currentTarget.value = path;
        if (key === "Enter" || key === "Escape") finish(currentTarget.value);
      }}
    />
  );
}
