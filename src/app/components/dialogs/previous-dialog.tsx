import { useState } from "react";
import { isSplit, PREVIOUS_PATH } from "../../../worker/api.ts";
import {
  editPrevious,
  openPreviousFiles,
  openPreviousFolder,
  pinOutputs,
  setPrevious,
} from "../../state/previous.ts";
import { conversionOf, sideOf, useStore } from "../../state/store.ts";
import { closeDialog, Dialog } from "../widgets/dialog.tsx";
import { chooseFiles } from "../widgets/file-input.ts";

export default function PreviousDialog() {
  const side = useStore(sideOf);
  const conversion = useStore(conversionOf);
  const files = side.previousFiles ?? [{ path: PREVIOUS_PATH, text: side.previous ?? "" }];
  const problemIn = (path: string) =>
    conversion?.diagnostics.find(({ file, severity }) => file === path && severity !== "note");
  const [chosen, choose] = useState(() => files.find(({ path }) => problemIn(path))?.path);
  const { path = "", text: previous = "" } = files.find((file) => file.path === chosen) ?? files[0] ?? {};
  const problem = problemIn(path);
  const line = problem?.span && `Line ${previous.slice(0, problem.span.start).split("\n").length}: `;
  const outputCount = conversion?.good?.names.length ?? 0;
  return (
    <Dialog title="Keep the field numbers of a previous .proto">
      <p className="muted">
        Its fields and enum values keep their numbers, new ones take fresh numbers, and removed ones become
        reserved.
      </p>
      {files.length > 1 && (
        <label className="side-actions">
          {files.length} previous files
          <select value={path} onChange={(event) => choose(event.target.value)}>
            {files.map((file) => (
              <option key={file.path}>{file.path}</option>
            ))}
          </select>
        </label>
      )}
      <textarea
        aria-label="Previous .proto"
        rows={12}
        wrap="off"
        spellCheck={false}
        placeholder="Paste the .proto that is in use."
        value={previous}
        onChange={(event) => editPrevious(path, event.target.value)}
      />
      <div role="status">
        {problem && (
          <p className="problem">
            {line}
            {problem.message}
          </p>
        )}
      </div>
      <div className="side-actions">
        <button type="button" className="button outlined" disabled={outputCount === 0} onClick={pinOutputs}>
          {outputCount > 1 ? `Pin ${outputCount} outputs` : "Pin the current output"}
        </button>
        <button
          type="button"
          className="button outlined"
          onClick={() => chooseFiles(isSplit(side) ? "several" : "one", openPreviousFiles)}
        >
          Load file…
        </button>
        {isSplit(side) && (
          <button
            type="button"
            className="button outlined"
            onClick={() => chooseFiles("folder", openPreviousFolder)}
          >
            Load folder…
          </button>
        )}
        <button
          type="button"
          className="button"
          disabled={files.length === 1 && !previous}
          onClick={() => setPrevious([])}
        >
          Clear
        </button>
        <span className="spacer" />
        <button type="button" className="button primary" onClick={closeDialog}>
          Done
        </button>
      </div>
    </Dialog>
  );
}
