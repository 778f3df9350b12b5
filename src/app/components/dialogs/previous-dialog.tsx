import { PREVIOUS_PATH } from "../../../worker/api.ts";
import { type Picked, readPicked } from "../../state/opening.ts";
import { conversionOf, sideOf, updateSide, useStore } from "../../state/store.ts";
import { closeDialog, Dialog } from "../widgets/dialog.tsx";
import { chooseFiles } from "../widgets/file-input.ts";

async function openPrevious(picked: Picked[]): Promise<void> {
  const [file] = await readPicked(picked, "previous");
  if (file) updateSide({ previous: file.text });
}

export default function PreviousDialog() {
  const previous = useStore((state) => sideOf(state).previous ?? "");
  const conversion = useStore(conversionOf);
  const output = conversion?.good?.shown?.text;
  const problem = conversion?.diagnostics.find(
    ({ file, severity }) => file === PREVIOUS_PATH && severity !== "note",
  );
  const line = problem?.span && `Line ${previous.slice(0, problem.span.start).split("\n").length}: `;
  return (
    <Dialog title="Keep the field numbers of a previous .proto">
      <p className="muted">
        Its fields and enum values keep their numbers, new ones take fresh numbers, and removed ones become
        reserved.
      </p>
      <textarea
        aria-label="Previous .proto"
        rows={12}
        wrap="off"
        spellCheck={false}
        placeholder="Paste the .proto that is in use."
        value={previous}
        onChange={(event) => updateSide({ previous: event.target.value || undefined })}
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
        <button
          type="button"
          className="button outlined"
          disabled={!output}
          onClick={() => updateSide({ previous: output })}
        >
          Pin the current output
        </button>
        <button type="button" className="button outlined" onClick={() => chooseFiles("one", openPrevious)}>
          Load file…
        </button>
        <button
          type="button"
          className="button"
          disabled={!previous}
          onClick={() => updateSide({ previous: undefined })}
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
