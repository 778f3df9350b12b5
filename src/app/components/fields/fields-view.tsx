import { useEffect, useMemo, useRef } from "react";
import type { Row } from "../../../worker/api.ts";
import { loadFields, searchFields, useFields } from "../../state/fields.ts";
import { useScreen } from "../../state/screen.ts";
import { conversionOf, useStore } from "../../state/store.ts";
import { counted } from "../../words.ts";
import { Tree } from "./tree.tsx";
import { visibleRows } from "./visible-rows.ts";
import "../../styles/fields.css";

/** In pixels. On a narrow screen a row has two lines. */
const ROW_HEIGHTS = { wide: 22, narrow: 44 };

/** The output as a tree of its fields. */
export default function FieldsView() {
  const good = useStore((state) => conversionOf(state)?.good);
  const isNarrow = useScreen((screen) => screen.isNarrow);
  const { tree, conversion, query, choices, selected } = useFields();
  const treeElement = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (good) void loadFields();
  }, [good]);
  // The tree of the last keystroke may stay for a moment, but not that of another output.
  const shown = conversion?.good?.shown?.name === good?.shown?.name ? tree : undefined;
  const wanted = query.trim();
  const items = useMemo(() => (shown ? visibleRows(shown, wanted, choices) : []), [shown, wanted, choices]);
  const index = items.findIndex(({ id }) => id === selected);
  const row = items[index]?.row;
  const rowHeight = ROW_HEIGHTS[isNarrow ? "narrow" : "wide"];
  return (
    <div className={`fields${isNarrow ? " narrow" : ""}`}>
      <input
        type="search"
        aria-label="Search fields"
        placeholder={shown ? `Search the fields of ${counted(shown.types.length, "type")}` : "Search fields"}
        spellCheck={false}
        autoCapitalize="off"
        value={query}
        onChange={({ target }) => searchFields(target.value)}
        onKeyDown={(event) => {
          if (event.key !== "ArrowDown" && event.key !== "Enter") return;
          event.preventDefault();
          treeElement.current?.focus();
        }}
      />
      {items.length > 0 && (
        <Tree
          key={`${good?.shown?.name} ${wanted} ${rowHeight}`}
          ref={treeElement}
          items={items}
          selected={index}
          rowHeight={rowHeight}
        />
      )}
      <div role="status">
        {shown && items.length === 0 && (
          <p className="menu-note">
            {wanted ? "No type or field matches this search." : "This output has no types."}
          </p>
        )}
      </div>
      {row && <Details row={row} />}
    </div>
  );
}

/** All that the selected row had no room for. */
function Details({ row: { name, type, number, isRequired, constraints, description } }: { row: Row }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <section className="scroll field-details" aria-label="Selected field" tabIndex={0}>
      <p className="field-notes">
        <code>{name}</code> <code className="field-type">{type}</code>{" "}
        <code className="field-number">{number}</code> {isRequired && <b>required </b>}
        <i>{constraints.join(", ")}</i>
      </p>
      {description && <p>{description.replace(/\n\s*\n/g, "\n")}</p>}
    </section>
  );
}
