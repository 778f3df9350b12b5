import type { KeyboardEvent } from "react";
import { goToCode, goToSource, selectRow, setOpen } from "../../state/fields.ts";
import type { TreeItem } from "./visible-rows.ts";

const PAGE = 10;

/** Does what a key means in WAI-ARIA's tree view pattern. Returns whether it meant anything. */
export function handleKey({ key, shiftKey }: KeyboardEvent, items: readonly TreeItem[], at: number): boolean {
  const item = items[at];
  if (!item) return false;
  const { id, row, isOpen } = item;
  if (key === "Enter") (shiftKey ? goToCode : goToSource)(row);
  else if (key === " " || (key === "ArrowRight" && isOpen === false) || (key === "ArrowLeft" && isOpen))
    setOpen(id, !isOpen);
  else {
    const next = destination(key, items, at);
    if (!next) return false;
    selectRow(next.id, next.row);
  }
  return true;
}

function destination(key: string, items: readonly TreeItem[], at: number): TreeItem | undefined {
  const moved = (step: number) => items[Math.max(0, Math.min(at + step, items.length - 1))];
  switch (key) {
    case "ArrowDown":
      return moved(1);
    case "ArrowUp":
      return moved(-1);
    case "PageDown":
      return moved(PAGE);
    case "PageUp":
      return moved(-PAGE);
    case "Home":
      return items[0];
    case "End":
      return items.at(-1);
    case "ArrowRight":
      return moved(items[at]?.isOpen ? 1 : 0);
    case "ArrowLeft":
      return items[at]?.parent ?? items[at];
    default: {
      const onwards = key.length === 1 ? [...items.slice(at + 1), ...items.slice(0, at)] : [];
      return onwards.find(({ row }) => row.name.toLowerCase().startsWith(key.toLowerCase()));
    }
  }
}
