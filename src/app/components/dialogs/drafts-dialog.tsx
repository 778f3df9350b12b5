import { useState } from "react";
import { type Draft, deleteDraft, earlierDrafts } from "../../sharing/drafts.ts";
import { replaceWorkspace } from "../../state/replacing.ts";
import { DIRECTIONS, hasOwnWork } from "../../state/workspace.ts";
import { closeDialog, Dialog } from "../widgets/dialog.tsx";

export function DraftsDialog() {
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
        here, as is the work of other tabs.
      </p>
      {drafts.length === 0 && <p>There are no earlier drafts.</p>}
      <ul className="drafts">
        {drafts.map((draft) => {
          const files = DIRECTIONS.map((name) => draft.workspace.sides[name])
            .filter(hasOwnWork)
            .flatMap((side) => side.files);
          const gist = files
            .map(({ text }) => /(?:message|enum) \w+|"title": *"[^"]*"/.exec(text.slice(0, 5000))?.[0])
            .find(Boolean);
          return (
            <li key={draft.key}>
              <div>
                <strong className="clipped">
                  {files
                    .map(({ path }) => path)
                    .slice(0, 10)
                    .join(", ")}
                </strong>
                <small className="clipped">
                  {[new Date(draft.savedAt).toLocaleString(), gist].filter(Boolean).join(" · ")}
                </small>
              </div>
              <button type="button" className="button" onClick={() => remove(draft)}>
                {doomed === draft ? "Really delete" : "Delete"}
              </button>
              <button
                type="button"
                className="button outlined"
                onClick={() => {
                  closeDialog();
                  replaceWorkspace(draft.workspace);
                }}
              >
                Restore
              </button>
            </li>
          );
        })}
      </ul>
    </Dialog>
  );
}
