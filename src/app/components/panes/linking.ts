import { useMemo } from "react";
import type { Span } from "../../../engine/diagnostic.ts";
import type { Mapping } from "../../../worker/api.ts";
import { conversionOf, sideOf, useStore } from "../../state/store.ts";

function innermost(
  mappings: readonly Mapping[],
  offset: number,
  spanOf: (mapping: Mapping) => Span,
): Mapping | undefined {
  let best: Mapping | undefined;
  const size = (mapping: Mapping) => spanOf(mapping).end - spanOf(mapping).start;
  // A field and its inline type share one span, and the field is written first.
  for (const mapping of mappings)
    if (
      spanOf(mapping).start <= offset &&
      offset <= spanOf(mapping).end &&
      (!best || size(mapping) < size(best))
    )
      best = mapping;
  return best;
}

/** The span in this pane that stands for what the cursor is on in the other. */
export function useLinkedSpan(pane: "source" | "output"): Span | undefined {
  const cursor = useStore((state) => (state.cursor?.pane === pane ? undefined : state.cursor));
  const mappings = useStore((state) =>
    conversionOf(state)?.isStale ? undefined : conversionOf(state)?.good?.shown?.mappings,
  );
  const path = useStore((state) => sideOf(state).files[sideOf(state).active]?.path);
  return useMemo(() => {
    if (!cursor || !mappings) return undefined;
    if (pane === "output")
      return innermost(
        mappings.filter(({ file }) => file === path),
        cursor.offset,
        ({ source }) => source,
      )?.output;
    const found = innermost(mappings, cursor.offset, ({ output }) => output);
    return found?.file === path ? found?.source : undefined;
  }, [pane, cursor, mappings, path]);
}
