import { type DragEvent, useMemo } from "react";
import { PAYLOAD_PATH } from "../../../worker/api.ts";
import { Editor } from "../../editor/editor.tsx";
import { dataLanguage } from "../../editor/props.ts";
import { convert, currentRequest, VALIDATION_LIMIT, validator } from "../../state/engine.ts";
import { notifyOf } from "../../state/notices.ts";
import { type Picked, pickedFrom, readPicked } from "../../state/opening.ts";
import { replacePayload } from "../../state/replacing.ts";
import { conversionOf, sideOf, updateSide, useStore } from "../../state/store.ts";
import { chooseFiles } from "../widgets/file-input.ts";
import { PasteButton } from "../widgets/paste-button.tsx";
import { markersIn } from "./markers.ts";
import { useCheck, Verdicts } from "./verdicts.tsx";

async function generateSample(): Promise<void> {
  await convert();
  const { value, diagnostics } = await validator.run("sample", currentRequest(), VALIDATION_LIMIT);
  if (value !== undefined) replacePayload(value);
  notifyOf(diagnostics);
}

async function openPayload(picked: Picked[]): Promise<void> {
  const [file] = await readPicked(picked.slice(0, 1));
  if (file) replacePayload(file.text);
}

function dropPayload(event: DragEvent): void {
  if (
    event.dataTransfer.files.length !== 1 ||
    !/\.(jsonl?|ndjson|ya?ml)$/i.test(event.dataTransfer.files[0]?.name ?? "")
  )
    return;
  event.preventDefault();
  void openPayload(pickedFrom(event.dataTransfer.files));
}

export function PayloadPanel() {
  const direction = useStore((state) => state.direction);
  const payload = useStore((state) => sideOf(state).payload);
  const conversion = useStore(conversionOf);
  const check = useCheck();
  const markers = useMemo(() => markersIn(check?.value?.diagnostics, PAYLOAD_PATH), [check]);
  const { subjects = [], subject } = conversion?.good ?? {};
  return (
    <section className="payload" aria-label="Payload check" onDrop={dropPayload}>
      <Editor
        pane="payload"
        label="Payload"
        modelKey={`payload-${direction}`}
        language={dataLanguage(payload)}
        text={payload}
        onChange={(text) => updateSide({ payload: text })}
        placeholder="Paste JSON, YAML or JSON Lines to check it."
        markers={markers}
      />
      <div className="scroll side">
        <div className="side-actions">
          <button
            type="button"
            className="button outlined"
            disabled={!conversion?.good?.shown || conversion.isStale}
            onClick={generateSample}
          >
            Generate sample
          </button>
          <PasteButton onPaste={replacePayload} />
          <button type="button" className="button" onClick={() => chooseFiles("one", openPayload)}>
            Load file…
          </button>
          {subjects.length > 1 && (
            <select
              aria-label="Message to check against"
              value={subject}
              onChange={(event) => updateSide({ message: event.target.value })}
            >
              {[...new Set([...subjects, subject])].map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          )}
        </div>
        <Verdicts />
      </div>
    </section>
  );
}
