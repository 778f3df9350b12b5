import { useMemo } from "react";
import { formatSize } from "../../../engine/limits.ts";
import { Editor } from "../../editor/editor.tsx";
import { dataLanguage } from "../../editor/props.ts";
import { markersIn } from "../../state/markers.ts";
import { openSources } from "../../state/opening.ts";
import { checkOf, findingsOf } from "../../state/payload.ts";
import { usePreferences } from "../../state/preferences.ts";
import { editSource, pasteSource } from "../../state/source.ts";
import { conversionOf, sideOf, useStore } from "../../state/store.ts";
import { chooseFiles } from "../widgets/file-input.ts";
import { FormatButton } from "../widgets/format-button.tsx";
import { IconButton } from "../widgets/icon-button.tsx";
import { PasteButton } from "../widgets/paste-button.tsx";
import { Menu } from "../widgets/popover.tsx";
import { FileTabs } from "./file-tabs.tsx";
import { useLinkedSpan } from "./linking.ts";

const OPEN_ITEMS = [
  {
    label: "Files…",
    detail: "Protos, schemas, a descriptor set or a zip",
    run: () => chooseFiles("several", openSources),
  },
  {
    label: "Folder…",
    detail: "Or drop any of these on the page",
    run: () => chooseFiles("folder", openSources),
  },
];

export function SourcePane() {
  const isProto = useStore((state) => state.direction === "to-schema");
  const file = useStore((state) => sideOf(state).files[sideOf(state).active]);
  const diagnostics = useStore((state) => conversionOf(state)?.diagnostics);
  const check = useStore(checkOf);
  const wrapsLines = usePreferences((state) => state.wrapsLines);
  const path = file?.path;
  const markers = useMemo(
    () => markersIn([...(diagnostics ?? []), ...findingsOf(check)], path),
    [diagnostics, check, path],
  );
  const linked = useLinkedSpan("source");
  // The editor comes before its head, which the style sheet puts on top, so that the keyboard reaches it first.
  return (
    <section className="pane source" aria-label="Source">
      {file?.isDescriptorSet ? (
        <div className="empty">
          <p>
            This is a descriptor set of {formatSize(Math.floor((file.text.length * 3) / 4))}. It converts like
            the .proto files that it was made from, but has no text to edit.
          </p>
        </div>
      ) : (
        file && (
          <Editor
            pane="source"
            label={isProto ? "Proto source" : "JSON Schema source"}
            modelKey={`file-${file.id}`}
            language={isProto ? "proto" : dataLanguage(file.text)}
            text={file.text}
            onChange={editSource}
            placeholder={
              isProto
                ? "Paste a .proto here, or drop files."
                : "Paste a JSON Schema, an OpenAPI document or plain JSON."
            }
            markers={markers}
            linked={linked}
          />
        )
      )}
      <div className="pane-head">
        <FileTabs />
        {!isProto && file && <FormatButton pane="source" text={file.text} />}
        <IconButton
          icon="wrap"
          name="Wrap long lines"
          isPressed={wrapsLines}
          onClick={() => usePreferences.setState({ wrapsLines: !wrapsLines })}
        />
        {!file?.isDescriptorSet && <PasteButton onPaste={pasteSource} />}
        <Menu label="Open" items={OPEN_ITEMS} />
      </div>
    </section>
  );
}
