import { useState } from "react";
import { type MenuItem, MenuItems } from "./popover.tsx";

const MOST_LISTED = 200;

/** A menu that typing narrows. Enter takes the best match. `noun` is what its items are, in the plural. */
export function SearchList({
  noun,
  items,
  actions = [],
  close,
}: {
  noun: string;
  items: readonly MenuItem[];
  /** Listed above the items until something is typed. */
  actions?: readonly MenuItem[];
  close(): void;
}) {
  const [query, setQuery] = useState("");
  const wanted = query.trim().toLowerCase();
  const rank = ({ label }: MenuItem) => {
    const name = label.toLowerCase().replace(/^.*\//, "");
    return (
      Number(name !== wanted) + Number(!name.startsWith(`${wanted}.`)) + Number(!name.startsWith(wanted))
    );
  };
  const matches = items
    .filter(({ label, detail = "" }) => (detail + label).toLowerCase().includes(wanted))
    .sort((a, b) => rank(a) - rank(b));
  return (
    <>
      <input
        type="search"
        aria-label={`Search ${noun}`}
        placeholder={`Search ${items.length.toLocaleString("en")} ${noun}`}
        value={query}
        onChange={(event) => setQuery(event.target.value)}
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          event.preventDefault();
          matches[0]?.run();
          close();
        }}
      />
      <div className="menu-scroll">
        <MenuItems items={[...(wanted ? [] : actions), ...matches.slice(0, MOST_LISTED)]} close={close} />
        {matches.length > MOST_LISTED && (
          <p className="menu-note">
            {(matches.length - MOST_LISTED).toLocaleString("en")} more. Type to narrow the list.
          </p>
        )}
        {matches.length === 0 && <p className="menu-note">None has that name.</p>}
      </div>
    </>
  );
}
