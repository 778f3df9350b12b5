import { Editor } from "../../editor/editor.tsx";
import { copyOutput, downloadAll, downloadOutput, sendOutputBack } from "../../state/exporting.ts";
import { type Conversion, conversionOf, useStore } from "../../state/store.ts";
import { Icon } from "../widgets/icon.tsx";
import { Menu } from "../widgets/popover.tsx";
import { useLinkedSpan } from "./linking.ts";
import { OutputPicker } from "./output-picker.tsx";

export function OutputPane() {
  const isSchema = useStore((state) => state.direction === "to-schema");
  const conversion = useStore(conversionOf);
  const busy = useStore((state) => state.busy);
  const linked = useLinkedSpan("output");
  const { names = [], shown } = conversion?.good ?? {};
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
        {shown && <OutputPicker names={names} shown={shown.name} />}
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
          <button type="button" className="button" disabled={!shown} onClick={downloadOutput}>
            <Icon name="download" />
            Download
          </button>
        )}
        <button type="button" className="button outlined" disabled={!shown} onClick={copyOutput}>
          <Icon name="copy" />
          Copy
        </button>
        {busy && <span className="progress" />}
      </div>
      <Editor
        pane="output"
        label={isSchema ? "JSON Schema output" : "Proto output"}
        modelKey={isSchema ? "output-schema" : "output-proto"}
        language={isSchema ? "json" : "proto"}
        text={shown?.text ?? ""}
        placeholder={
          conversion ? `The ${isSchema ? "schema" : ".proto"} appears here as you type.` : "Converting…"
        }
        linked={linked}
        marksChanges={conversion?.isFromOptions}
      />
      <div role="status">{conversion?.isStale && <Stale conversion={conversion} />}</div>
    </section>
  );
}

function Stale({ conversion: { diagnostics, good } }: { conversion: Conversion }) {
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (!good?.shown && error?.code === "empty-file") return null;
  return (
    <div className="banner">
      <Icon name="error" />
      <p>
        {good?.shown && <strong>Stale: this is the last good output. </strong>}
        {error?.message}
      </p>
      <button
        type="button"
        className="button outlined"
        onClick={() => useStore.setState({ bottomTab: "problems", phonePane: "bottom" })}
      >
        Show
      </button>
    </div>
  );
}
