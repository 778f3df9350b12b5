import { useState } from "react";
import type { Span } from "../../../engine/diagnostic.ts";
import type { Change } from "../../../worker/api.ts";
import { changesOf, useStore } from "../../state/store.ts";
import { scrollTo, showOutputAs } from "../../state/view.ts";
import { counted } from "../../words.ts";
import { IconButton } from "../widgets/icon-button.tsx";

function spanOf(text: string, { line, count }: Change): Span {
  const lines = text.split("\n");
  const lengthOf = (lineCount: number) => lines.slice(0, lineCount).join("\n").length;
  return { start: line > 1 ? lengthOf(line - 1) + 1 : 0, end: lengthOf(line + Math.max(count - 1, 0)) };
}

function inWords(places: readonly Change[] | undefined, index: number | undefined): string {
  if (!places) return "Too many changes to list";
  if (places.length === 0) return "No change";
  const total = counted(places.length, "change");
  return index === undefined ? total : `${index + 1} of ${total}`;
}

/** Says what the last toggle did to the output on show, and steps through the places. */
export function Changes() {
  const changes = useStore(changesOf);
  const [visited, setVisited] = useState<Change>();
  const { after = "", places } = changes ?? {};
  const index = visited && places?.includes(visited) ? places.indexOf(visited) : undefined;
  const visit = (next: number) => {
    const change = places?.at(next % places.length);
    setVisited(change);
    showOutputAs("code");
    if (change) scrollTo("output", spanOf(after, change));
  };
  return (
    <div className="changes">
      <p role="status">{changes && inWords(places, index)}</p>
      {Boolean(places?.length) && (
        <>
          <IconButton icon="up" name="Previous change" onClick={() => visit((index ?? 0) - 1)} />
          <IconButton icon="chevron" name="Next change" onClick={() => visit((index ?? -1) + 1)} />
        </>
      )}
    </div>
  );
}
