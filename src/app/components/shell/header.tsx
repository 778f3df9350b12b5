import { EXAMPLES } from "../../examples/examples.ts";
import { share } from "../../sharing/address.ts";
import { replaceSide } from "../../state/replacing.ts";
import { useStore } from "../../state/store.ts";
import { setTheme, THEMES, useTheme } from "../../state/theme.ts";
import { blankSide, DIRECTIONS, exampleSide, firstSide } from "../../state/workspace.ts";
import { Icon } from "../widgets/icon.tsx";
import { Menu, MenuItems, Popover } from "../widgets/popover.tsx";

export const DIRECTION_NAMES = { "to-schema": "Proto → Schema", "to-proto": "Schema → Proto" };

export function Header() {
  const direction = useStore((state) => state.direction);
  const theme = useTheme((state) => state.theme);
  const themes = THEMES.map((name) => ({
    label: name.charAt(0).toUpperCase() + name.slice(1),
    isCurrent: name === theme,
    run: () => setTheme(name),
  }));
  return (
    <header className="header">
      <h1>
        <img src="./icon.svg" alt="" width="22" height="22" />
        Twinschema
      </h1>
      <fieldset className="segments" aria-label="Direction">
        {DIRECTIONS.map((name) => (
          <button
            key={name}
            type="button"
            aria-pressed={name === direction}
            onClick={() => useStore.setState({ direction: name, cursor: undefined })}
          >
            {DIRECTION_NAMES[name]}
          </button>
        ))}
      </fieldset>
      <div className="header-menus">
        <Popover label="Examples">{(close) => <ExampleItems close={close} />}</Popover>
        <button type="button" className="button" onClick={() => useStore.setState({ dialog: "drafts" })}>
          Drafts
        </button>
        <span className="spacer" />
        <Menu label="Theme" items={themes} />
        <button type="button" className="button" onClick={() => useStore.setState({ dialog: "help" })}>
          Help
        </button>
      </div>
      <button type="button" className="button primary share" onClick={share}>
        <Icon name="link" />
        Share
      </button>
    </header>
  );
}

function ExampleItems({ close }: { close(): void }) {
  const current = useStore((state) => state.direction);
  const fresh = [
    { label: "Blank", detail: "An empty source", run: () => replaceSide(current, blankSide(current)) },
    {
      label: "Reset",
      detail: "The first example, with the default options",
      run: () => replaceSide(current, firstSide(current)),
    },
  ];
  return (
    <>
      {DIRECTIONS.map((direction) => (
        <div key={direction} className="menu-group">
          <p>{DIRECTION_NAMES[direction]}</p>
          <MenuItems
            close={close}
            items={EXAMPLES.filter((example) => example.direction === direction).map((example) => ({
              label: example.title,
              detail: example.summary,
              run: () => replaceSide(direction, exampleSide(example)),
            }))}
          />
        </div>
      ))}
      <div className="menu-group">
        <MenuItems close={close} items={fresh} />
      </div>
    </>
  );
}
