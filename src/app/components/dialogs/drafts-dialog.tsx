import { useState } from "react";
import type { Draft } from "../../sharing/draft-store.ts";
import { deleteDraft, earlierDrafts } from "../../sharing/drafts.ts";
import { replaceWorkspace } from "../../state/replacing.ts";
import { useStore } from "../../state/store.ts";
import { DIRECTION_NAMES } from "../shell/header.tsx";
import { closeDialog, Dialog } from "../widgets/dialog.tsx";
import { directionsIn, summarise } from "./draft-summary.ts";

export default function DraftsDialog() {
  const [drafts, setDrafts] = useState(earlierDrafts);
  const [doomed, setDoomed] = useState<Draft>();
  const remove = (draft: Draft) => {
    if (doomed === draft) {
      deleteDraft(draft);
      setDrafts(drafts.filter((other) => other !== draft));
    }
    setDoomed(draft);
  };
  return (
    <Dialog title="Drafts">
      <p className="muted">
        Your work is saved in this browser as you type. Whatever a link, an example or Reset replaces is kept
        here, as is the work of other tabs. A browser may clear its storage, so download what you cannot lose.
      </p>
      {drafts.length === 0 && <p>There are no earlier drafts.</p>}
      <ul className="drafts">
        {drafts.map((draft) => {
          const { workspace } = draft;
          const [direction = workspace.direction, other] = directionsIn(workspace, useStore.getState());
          const { title, files, preview, payload } = summarise(workspace, direction);
          const time = new Date(draft.savedAt).toLocaleString(undefined, {
            dateStyle: "medium",
            timeStyle: "short",
          });
          return (
            <li key={draft.key}>
              <div>
                <strong className="clipped">{title}</strong>
                <small>{[time, DIRECTION_NAMES[direction], files].join(" · ")}</small>
              </div>
              <button type="button" className="button" onClick={() => remove(draft)}>
                {doomed === draft ? "Really delete" : "Delete"}
              </button>
              <button
                type="button"
                className="button outlined"
                onClick={() => {
                  closeDialog();
                  replaceWorkspace({ ...workspace, direction });
                }}
              >
                Restore
              </button>
              {preview && <pre className="preview">{preview}</pre>}
              {payload && <small className="clipped">Payload: {payload}</small>}
              {other && (
                <small className="clipped">
                  Also has {summarise(workspace, other).title}, in {DIRECTION_NAMES[other]}
                </small>
              )}
            </li>
          );
        })}
      </ul>
    </Dialog>
  );
}
