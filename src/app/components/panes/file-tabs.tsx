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
  const isCrowded = useOverflow(strip, files.length) && files.length > 1;
  const activeId = files[active]?.id;
  useEffect(() => {
    if (isCrowded)
      strip.current
        ?.querySelector(`[data-id="${activeId}"]`)
        ?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [activeId, isCrowded]);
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

/** Whether an element's content is wider than it is. `count` is the number of its children. */
function useOverflow(ref: RefObject<HTMLElement | null>, count: number): boolean {
  const [overflows, setOverflows] = useState(false);
  useEffect(() => {
    const element = ref.current;
    if (!element || count === 0) return;
    const observer = new ResizeObserver(() => setOverflows(element.scrollWidth > element.clientWidth + 1));
    observer.observe(element);
    return () => observer.disconnect();
  }, [ref, count]);
  return overflows;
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
