import type { MouseEvent } from "react";
import { goToCode, goToSource, selectRow, setOpen } from "../../state/fields.ts";
import { Icon } from "../widgets/icon.tsx";
import { firstLine, type TreeItem } from "./visible-rows.ts";

/** Deeper rows are indented no further, or a long recursion would push their names out of sight. */
const DEEPEST_INDENT = 10;

interface Props {
  item: TreeItem;
  elementId: string;
  top: number;
  isSelected: boolean;
}

export function FieldRow({ item, elementId, top, isSelected }: Props) {
  const { id, row, level, position, siblings, isOpen } = item;
  const { kind, name, type, number, isRequired, constraints, description = "" } = row;
  const style = { top, "--indent": `${Math.min(level - 1, DEEPEST_INDENT) * 0.75}rem` };
  const onClick = () => {
    selectRow(id, row);
    // A first click on an open row is a wish to read it, not to fold it.
    if (isOpen === false || (isOpen && isSelected)) setOpen(id, !isOpen);
  };
  const only = (action: () => void) => (event: MouseEvent) => {
    event.stopPropagation();
    action();
  };
  const jump = (go: typeof goToCode) =>
    only(() => {
      selectRow(id, row);
      go(row);
    });
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the tree holds the focus and takes the keys
    <div
      id={elementId}
      role="treeitem"
      className={`field-row ${kind}`}
      style={style}
      aria-level={level}
      aria-posinset={position}
      aria-setsize={siblings}
      aria-expanded={isOpen}
      aria-selected={isSelected}
      onClick={onClick}
    >
      <span className="field-name">
        <span
          className="twisty"
          aria-hidden="true"
          onClick={isOpen === undefined ? undefined : only(() => setOpen(id, !isOpen))}
        >
          {isOpen !== undefined && <Icon name="chevron" />}
        </span>
        <span className="clipped">{name}</span>
      </span>{" "}
      <span className="field-type clipped">{type ?? (kind === "value" ? "" : kind)}</span>{" "}
      <span className="field-number">{number}</span>{" "}
      <span className="field-notes clipped">
        {isRequired && <b>required </b>}
        {constraints.length > 0 && <i>{constraints.join(", ")} </i>}
        {firstLine(description)}
      </span>
      <span className="field-links">
        {row.source && (
          <button type="button" tabIndex={-1} title="Go to the source (Enter)" onClick={jump(goToSource)}>
            Source
          </button>
        )}
        {row.code && (
          <button type="button" tabIndex={-1} title="Go to the code (Shift+Enter)" onClick={jump(goToCode)}>
            Code
          </button>
        )}
      </span>
    </div>
  );
}
