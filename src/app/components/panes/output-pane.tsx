import { lazy, Suspense, useDeferredValue } from "react";
import { Editor } from "../../editor/editor.tsx";
import { copyOutput, downloadAll, downloadOutput, sendOutputBack } from "../../state/exporting.ts";
import { changesOf, conversionOf, type OutputView, sideOf, useStore } from "../../state/store.ts";
import { showOutputAs } from "../../state/view.ts";
import { Icon } from "../widgets/icon.tsx";
import { MenuItems, Popover } from "../widgets/popover.tsx";
import { Changes } from "./changes.tsx";
import { useLinkedSpan } from "./linking.ts";
import { OutputPicker } from "./output-picker.tsx";
import { NoOutput, OutputBanner } from "./output-status.tsx";

const FieldsView = lazy(() => import("../fields/fields-view.tsx"));

export function OutputPane() {
  const isSchema = useStore((state) => state.direction === "to-schema");
  const conversion = useStore(conversionOf);
  const isTool = useStore((state) => sideOf(state).options.target === "tool");
  const busy = useStore((state) => state.busy);
  const changes = useStore((state) => changesOf(state)?.places);
  const view = useStore((state) => state.outputView);
  // While the tree's code loads, React would hold a fallback for 300 ms, but a deferred render needs none.
  const wantsFields = useDeferredValue(view === "fields");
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
        <ViewSwitch view={view} />
        <span className="spacer" />
        <button
          type="button"
          className="button"
          disabled={!shown}
          aria-label="Use as input"
          title="Use as input: convert this output back"
          onClick={sendOutputBack}
        >
          <Icon name="swap" />
          <span className="roomy-only">Use as input</span>
        </button>
        {names.length > 1 ? (
          <Popover icon="download" name="Download">
            {(close) => <MenuItems items={downloads} close={close} />}
          </Popover>
        ) : (
          <button
            type="button"
            className="button"
            disabled={!shown}
            aria-label="Download"
            title="Download"
            onClick={downloadOutput}
          >
            <Icon name="download" />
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
        <div className="code" inert={view !== "code"}>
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
        </div>
        <Suspense>{view === "fields" && wantsFields && shown && <FieldsView />}</Suspense>
        <Changes />
      </div>
    </section>
  );
}

function ViewSwitch({ view }: { view: OutputView }) {
  return (
    <fieldset className="segments" aria-label="View">
      <button type="button" aria-pressed={view === "code"} onClick={() => showOutputAs("code")}>
        Code
      </button>
      <button type="button" aria-pressed={view === "fields"} onClick={() => showOutputAs("fields")}>
        Fields
      </button>
    </fieldset>
  );
}
