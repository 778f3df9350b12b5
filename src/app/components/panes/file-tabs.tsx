import { useEffect, useRef, useState } from "react";
import { addFile, closeFile, renameFile } from "../../state/editing.ts";
import { warn } from "../../state/notices.ts";
import { conversionOf, sideOf, updateSide, useStore } from "../../state/store.ts";
import { Icon } from "../widgets/icon.tsx";

export function FileTabs() {
  const files = useStore((state) => sideOf(state).files);
  const active = useStore((state) => sideOf(state).active);
  const diagnostics = useStore((state) => conversionOf(state)?.diagnostics);
  const [renaming, setRenaming] = useState<number>();
  const strip = useRef<HTMLUListElement>(null);
  const activeId = files[active]?.id;
  useEffect(() => {
    strip.current
      ?.querySelector(`[data-id="${activeId}"]`)
      ?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [activeId]);
  const broken = new Set(diagnostics?.filter(({ severity }) => severity === "error").map(({ file }) => file));
  return (
    <>
      <ul ref={strip} className="file-tabs" aria-label="Files">
        {files.map(({ id, path, text }, index) => (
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
                onClick={() => updateSide({ active: index })}
                onDoubleClick={() => setRenaming(id)}
              >
                {broken.has(path) && text !== "" && <Icon name="error" />}
                <span className="clipped">{shorten(path)}</span>
              </button>
            )}
            {index === active && renaming !== id && (
              <>
                <button
                  type="button"
                  className="button small"
                  aria-label={`Rename ${path}`}
                  title="Rename"
                  onClick={() => setRenaming(id)}
                >
                  <Icon name="pencil" />
                </button>
                <button
                  type="button"
                  className="button small"
                  aria-label={`Close ${path}`}
                  title="Close"
                  onClick={() => closeFile(index)}
                >
                  <Icon name="close" />
                </button>
              </>
            )}
          </li>
        ))}
      </ul>
      <button
        type="button"
        className="button small"
        aria-label="Add a file"
        title="Add a file"
        onClick={() => addFile()}
      >
        <Icon name="plus" />
      </button>
    </>
  );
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
