import { defaultRangeExtractor, useVirtualizer } from "@tanstack/react-virtual";
import { type KeyboardEvent, type RefObject, useEffect, useId } from "react";
import { selectRow } from "../../state/fields.ts";
import { FieldRow } from "./field-row.tsx";
import { handleKey } from "./tree-keys.ts";
import type { TreeItem } from "./visible-rows.ts";

interface Props {
  ref: RefObject<HTMLDivElement | null>;
  items: readonly TreeItem[];
  /** The index of the selected item, or -1. */
  selected: number;
  rowHeight: number;
}

/** Draws only the rows in sight, since a real API has thousands. */
export function Tree({ ref, items, selected, rowHeight }: Props) {
  const prefix = useId();
  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => ref.current,
    estimateSize: () => rowHeight,
    overscan: 8,
    // The active descendant must exist even when it is scrolled away.
    rangeExtractor: (range) =>
      [...new Set([...defaultRangeExtractor(range), Math.max(selected, 0)])].sort((a, b) => a - b),
  });
  useEffect(() => {
    if (selected >= 0) document.getElementById(`${prefix}${selected}`)?.scrollIntoView({ block: "nearest" });
  }, [prefix, selected]);
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (handleKey(event, items, Math.max(selected, 0))) event.preventDefault();
  };
  return (
    <div
      ref={ref}
      className="scroll field-tree"
      role="tree"
      aria-label="Fields"
      aria-activedescendant={selected >= 0 ? `${prefix}${selected}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onFocus={({ target }) => {
        const [first] = items;
        if (first && selected < 0 && target.matches(":focus-visible")) selectRow(first.id, first.row);
      }}
    >
      <div style={{ height: virtualizer.getTotalSize() }}>
        {virtualizer.getVirtualItems().map(({ index, start }) => {
          const item = items[index];
          return (
            item && (
              <FieldRow
                key={item.id}
                item={item}
                elementId={`${prefix}${index}`}
                top={start}
                isSelected={index === selected}
              />
            )
          );
        })}
      </div>
    </div>
  );
}
