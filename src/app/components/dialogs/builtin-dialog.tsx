import { Editor } from "../../editor/editor.tsx";
import { useStore } from "../../state/store.ts";
import { closeDialog, Dialog } from "../widgets/dialog.tsx";

/** Shows a built-in import, which is no file of the user's and so gets no tab. */
export default function BuiltinDialog() {
  const { path = "", text = "" } = useStore((state) => state.builtin) ?? {};
  return (
    <Dialog title={path} isWide>
      <p className="muted">This file is built in, so it cannot be edited.</p>
      {/* Monaco keeps every Escape from the browser, but lets through one that it has no use for. */}
      <section
        className="builtin"
        aria-label="Built-in file"
        onKeyDown={({ key }) => key === "Escape" && closeDialog()}
      >
        <Editor pane="builtin" label={path} modelKey={`builtin-${path}`} language="proto" text={text} />
      </section>
    </Dialog>
  );
}
