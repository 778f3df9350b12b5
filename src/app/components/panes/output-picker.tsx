import { useState } from "react";
import { updateSide } from "../../state/store.ts";
import { MenuItems, Popover } from "../widgets/popover.tsx";

const MOST_LISTED = 200;

export function OutputPicker({ names, shown }: { names: readonly string[]; shown: string }) {
  if (names.length < 2)
    return (
      <span className="output-name clipped" title={shown}>
        {shown}
      </span>
    );
  return (
    <>
      <Popover className="output-picker" label={shown} name={`${shown}, one of ${names.length} outputs`}>
        {(close) => <Choices names={names} shown={shown} close={close} />}
      </Popover>
      <span className="muted wide-only">{names.length.toLocaleString("en")} files</span>
    </>
  );
}

function Choices({ names, shown, close }: { names: readonly string[]; shown: string; close(): void }) {
  const [query, setQuery] = useState("");
  const wanted = query.trim().toLowerCase();
  const rank = (name: string) =>
    name.toLowerCase().startsWith(`${wanted}.`) ? 0 : name.toLowerCase().startsWith(wanted) ? 1 : 2;
  const matches = names
    .filter((name) => name.toLowerCase().includes(wanted))
    .sort((a, b) => rank(a) - rank(b));
  const items = matches.slice(0, MOST_LISTED).map((name) => ({
    label: name,
    isCurrent: name === shown,
    run: () => updateSide({ output: name, message: undefined }),
  }));
  return (
    <>
      <input
        type="search"
        aria-label="Search outputs"
        placeholder={`Search ${names.length.toLocaleString("en")} outputs`}
        value={query}
        onChange={(event) => setQuery(event.target.value)}
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          event.preventDefault();
          items[0]?.run();
          close();
        }}
      />
      <div className="menu-scroll">
        <MenuItems items={items} close={close} />
        {matches.length !== items.length && (
          <p className="menu-note">
            {(matches.length - items.length).toLocaleString("en")} more. Type to narrow the list.
          </p>
        )}
        {matches.length === 0 && <p className="menu-note">No output has that name.</p>}
      </div>
    </>
  );
}
