import { lazy, Suspense, useEffect, useState } from "react";
import { Sidebar } from "./components/options/sidebar.tsx";
import { Header } from "./components/shell/header.tsx";
import { PhoneLayout, WideLayout } from "./components/shell/layout.tsx";
import { Boundary, failure } from "./components/widgets/boundary.tsx";
import { openDropped } from "./state/dropping.ts";
import { warn } from "./state/notices.ts";
import { droppedFrom } from "./state/opening.ts";
import { useScreen } from "./state/screen.ts";
import { pasteSource } from "./state/source.ts";
import { useStore } from "./state/store.ts";

const DIALOGS = {
  help: lazy(() => import("./components/dialogs/help-dialog.tsx")),
  drafts: lazy(() => import("./components/dialogs/drafts-dialog.tsx")),
  previous: lazy(() => import("./components/dialogs/previous-dialog.tsx")),
  builtin: lazy(() => import("./components/dialogs/builtin-dialog.tsx")),
  flags: lazy(() => import("./components/dialogs/flags-dialog.tsx")),
};

export function App() {
  const isPhone = useScreen((screen) => screen.isPhone);
  const dialog = useStore((state) => state.dialog);
  const isDropping = useFileDrops();
  const OpenDialog = dialog && DIALOGS[dialog];
  useEffect(() => {
    addEventListener("paste", pasteAnywhere);
    return () => removeEventListener("paste", pasteAnywhere);
  }, []);
  return (
    <Boundary fallback={failure}>
      <Header />
      {/* The sidebar stands on the left, but is read after the editors. */}
      <main className={isDropping ? "dropping" : undefined}>
        {isPhone ? <PhoneLayout /> : <WideLayout />}
        <Sidebar />
      </main>
      <Boundary key={dialog} fallback={() => null}>
        <Suspense>{OpenDialog && <OpenDialog />}</Suspense>
      </Boundary>
    </Boundary>
  );
}

/** A paste that no field takes is meant for the source. */
function pasteAnywhere(event: ClipboardEvent): void {
  const isTaken = document.activeElement?.closest(
    'textarea, input:not([type="checkbox"]), dialog, .monaco-editor',
  );
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (isTaken || text.trim() === "") return;
  event.preventDefault();
  pasteSource(text.replace(/\r\n?/g, "\n"));
}

/** Takes files that are dropped anywhere on the page. Returns whether some are being held over it. */
function useFileDrops(): boolean {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    const on = (
      type: "dragover" | "dragleave" | "drop",
      handle: (event: DragEvent, transfer: DataTransfer) => void,
    ) =>
      addEventListener(
        type,
        (event) => event.dataTransfer?.types.includes("Files") && handle(event, event.dataTransfer),
        { signal: controller.signal },
      );
    on("dragover", (event) => {
      event.preventDefault();
      setOver(true);
    });
    on("dragleave", (event) => setOver(event.relatedTarget !== null));
    on("drop", (event, transfer) => {
      setOver(false);
      // The payload panel has taken it.
      if (event.defaultPrevented) return;
      event.preventDefault();
      droppedFrom(transfer).then(openDropped, () => warn("The browser could not read this folder."));
    });
    return () => controller.abort();
  }, []);
  return isOver;
}
