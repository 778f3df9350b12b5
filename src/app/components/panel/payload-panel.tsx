import { type DragEvent, useMemo } from "react";
import { PAYLOAD_PATH } from "../../../worker/api.ts";
import { Editor } from "../../editor/editor.tsx";
import { dataLanguage } from "../../editor/props.ts";
import { mayBePayload } from "../../state/dropping.ts";
import { markersIn } from "../../state/markers.ts";
import { pickedFrom } from "../../state/opening.ts";
import { checkOf, generateSample, openPayload } from "../../state/payload.ts";
import { editPayload, replacePayload } from "../../state/replacing.ts";
import { conversionOf, sideOf, useStore } from "../../state/store.ts";
import { show } from "../../state/view.ts";
import { chooseFiles } from "../widgets/file-input.ts";
import { FormatButton } from "../widgets/format-button.tsx";
import { IconButton } from "../widgets/icon-button.tsx";
import { PasteButton } from "../widgets/paste-button.tsx";
import { Findings } from "./findings.tsx";

function dropPayload(event: DragEvent): void {
  const { files } = event.dataTransfer;
  if (files.length !== 1 || !mayBePayload(files[0]?.name ?? "")) return;
  event.preventDefault();
  void openPayload(pickedFrom(files));
}

export function PayloadPanel() {
  const direction = useStore((state) => state.direction);
  const payload = useStore((state) => sideOf(state).payload);
  const check = useStore(checkOf);
  const markers = useMemo(() => markersIn(check?.value?.diagnostics, PAYLOAD_PATH), [check]);
  return (
    <section className="payload" aria-label="Payload check" onDrop={dropPayload}>
      <Editor
        pane="payload"
        label="Payload"
        modelKey={`payload-${direction}`}
        language={dataLanguage(payload)}
        text={payload}
        onChange={editPayload}
        placeholder="Paste JSON, YAML or JSON Lines to check it."
        markers={markers}
      />
      <Findings />
    </section>
  );
}

export function PayloadActions() {
  const hasSubject = useStore(
    (state) => conversionOf(state)?.good?.subject !== undefined && !conversionOf(state)?.isStale,
  );
  const payload = useStore((state) => sideOf(state).payload);
  const shown = (action: () => void) => () => {
    show("payload");
    action();
  };
  return (
    <div className="actions">
      <button type="button" className="button" disabled={!hasSubject} onClick={shown(generateSample)}>
        Generate sample
      </button>
      <FormatButton pane="payload" text={payload} />
      <PasteButton onPaste={replacePayload} />
      <IconButton
        icon="open"
        name="Load a payload file"
        onClick={shown(() => chooseFiles("one", openPayload))}
      />
    </div>
  );
}
