import { Editor } from "../../editor/editor.tsx";
import { copyOutput, downloadAll, downloadOutput, sendOutputBack } from "../../state/exporting.ts";
import { changesOf, conversionOf, sideOf, useStore } from "../../state/store.ts";
import { Icon } from "../widgets/icon.tsx";
import { Menu } from "../widgets/popover.tsx";
import { Changes } from "./changes.tsx";
import { useLinkedSpan } from "./linking.ts";
import { OutputPicker } from "./output-picker.tsx";
import { NoOutput, OutputBanner } from "./output-status.tsx";

export function OutputPane() {
  const isSchema = useStore((state) => state.direction === "to-schema");
  const conversion = useStore(conversionOf);
  const isTool = useStore((state) => sideOf(state).options.target === "tool");
  const busy = useStore((state) => state.busy);
  const changes = useStore((state) => changesOf(state)?.places);
  const linked = useLinkedSpan("output");
  const { names = [], shown } = conversion?.good ?? {};
  const isMissing = conversion !== undefined && !shown;
  const downloads = [
    { label: "This file", detail: shown?.name, run: downloadOutput },
    { label: `All ${names.length} files as a zip`, run: downloadAll },
  ];
  return (
    <section
      className={`pane output${conversion?.isStale ? " stale" : ""}`}
      aria-label="Output"
      aria-busy={busy !== undefined}
    >
      <div className="pane-head">
        {shown && (
          <OutputPicker names={names} shown={shown.name} toolText={isTool ? shown.text : undefined} />
        )}
        <span className="spacer" />
        <button
          type="button"
          className="button"
          disabled={!shown}
          aria-label="Use as input"
          title="Convert this output back"
          onClick={sendOutputBack}
        >
          <Icon name="swap" />
          <span className="wide-only">Use as input</span>
        </button>
        {names.length > 1 ? (
          <Menu label="Download" items={downloads} />
        ) : (
          <button
            type="button"
            className="button"
            disabled={!shown}
            aria-label="Download"
            onClick={downloadOutput}
          >
            <Icon name="download" />
            <span className="wide-only">Download</span>
          </button>
        )}
        <button type="button" className="button outlined" disabled={!shown} onClick={copyOutput}>
          <Icon name="copy" />
          Copy
        </button>
        {busy && <span className="progress" />}
      </div>
      <div role="status" className={isMissing ? "no-output" : undefined}>
        {conversion &&
          (isMissing ? <NoOutput conversion={conversion} /> : <OutputBanner conversion={conversion} />)}
      </div>
      <div className="output-body">
        <Editor
          pane="output"
          label={isSchema ? "JSON Schema output" : "Proto output"}
          modelKey={isSchema ? "output-schema" : "output-proto"}
          language={isSchema ? "json" : "proto"}
          text={shown?.text ?? ""}
          placeholder={conversion ? "" : "Converting…"}
          linked={linked}
          changes={changes}
        />
        <Changes />
      </div>
    </section>
  );
}
