import { useState } from "react";
import { hasErrors } from "../../../engine/diagnostic.ts";
import { readFlags } from "../../sharing/flags.ts";
import { sideOf, updateSide, useStore } from "../../state/store.ts";
import { withDefaultsRemoved } from "../../state/workspace.ts";
import { closeDialog, Dialog } from "../widgets/dialog.tsx";

export default function FlagsDialog() {
  const direction = useStore((state) => state.direction);
  const target = useStore((state) => sideOf(state).options.target);
  const [text, setText] = useState("");
  const { value, diagnostics } = readFlags(direction, text);
  const apply = () => {
    updateSide({ options: withDefaultsRemoved(direction, { target, ...value }) });
    closeDialog();
  };
  return (
    <Dialog title="Set the options from flags">
      <p className="muted">
        Paste a list of flags, a whole protoc or twinschema command, or a buf.gen.yaml. Options that it does
        not name go back to their defaults.
      </p>
      <textarea
        aria-label="Flags"
        rows={4}
        spellCheck={false}
        placeholder={
          direction === "to-schema" ? "json_fieldnames,enforce_oneof" : "keep_json,package=shop.v1"
        }
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      <div role="status">
        {[...new Set(diagnostics.map(({ message }) => message))].slice(0, 5).map((message) => (
          <p key={message} className="problem">
            {message}
          </p>
        ))}
      </div>
      <div className="side-actions">
        <span className="spacer" />
        <button
          type="button"
          className="button primary"
          disabled={text.trim() === "" || hasErrors(diagnostics)}
          onClick={apply}
        >
          Apply
        </button>
      </div>
    </Dialog>
  );
}
