import { lazy, Suspense, useEffect, useState, useSyncExternalStore } from "react";
import { DraftsDialog } from "./components/dialogs/drafts-dialog.tsx";
import { FlagsDialog } from "./components/dialogs/flags-dialog.tsx";
import { PreviousDialog } from "./components/dialogs/previous-dialog.tsx";
import { OptionsBar } from "./components/options/sidebar.tsx";
import { Header } from "./components/shell/header.tsx";
import { PhoneLayout, WideLayout } from "./components/shell/layout.tsx";
import { Notices } from "./components/shell/notices.tsx";
import { Boundary, failure } from "./components/widgets/boundary.tsx";
import { warn } from "./state/notices.ts";
import { droppedFrom, openSources } from "./state/opening.ts";
import { useStore } from "./state/store.ts";

const DIALOGS = {
  help: lazy(() => import("./components/dialogs/help-dialog.tsx")),
  drafts: DraftsDialog,
  previous: PreviousDialog,
  flags: FlagsDialog,
};

/** The style sheets switch at the same width. */
const phone = matchMedia("(max-width: 720px)");

function watchWidth(changed: () => void): () => void {
  phone.addEventListener("change", changed);
  return () => phone.removeEventListener("change", changed);
}

export function App() {
  const isPhone = useSyncExternalStore(watchWidth, () => phone.matches);
  const dialog = useStore((state) => state.dialog);
  const isDropping = useFileDrops();
  const OpenDialog = dialog && DIALOGS[dialog];
  return (
    <Boundary fallback={failure}>
      <Header />
      <main className={isDropping ? "dropping" : undefined}>
        <OptionsBar key={`${isPhone}`} startsOpen={!isPhone} />
        {isPhone ? <PhoneLayout /> : <WideLayout />}
      </main>
      <Boundary key={dialog} fallback={() => null}>
        <Suspense>{OpenDialog && <OpenDialog />}</Suspense>
      </Boundary>
      <Notices />
    </Boundary>
  );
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
      droppedFrom(transfer).then(openSources, () => warn("The browser could not read this folder."));
    });
    return () => controller.abort();
  }, []);
  return isOver;
}
