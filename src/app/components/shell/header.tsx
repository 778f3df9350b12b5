import { EXAMPLES } from "../../examples/examples.ts";
import { share } from "../../sharing/share.ts";
import { replaceSide } from "../../state/replacing.ts";
import { conversionOf, UNFOCUSED, useStore } from "../../state/store.ts";
import { setTheme, THEMES, useTheme } from "../../state/theme.ts";
import { goTo, openDialog, TOP } from "../../state/view.ts";
import { blankSide, DIRECTIONS, exampleSide, firstSide } from "../../state/workspace.ts";
import { counted } from "../../words.ts";
import { SidebarToggle } from "../options/sidebar.tsx";
import { Icon } from "../widgets/icon.tsx";
import { MenuItems, Popover } from "../widgets/popover.tsx";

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
      <button type="button" className="button primary skip" onClick={() => goTo("source", TOP)}>
        Skip to the source
      </button>
      <h1>
        <img src="./icon.svg" alt="" width="22" height="22" />
        <span>Twinschema</span>
      </h1>
      <SidebarToggle />
      <fieldset className="segments" aria-label="Direction">
        {DIRECTIONS.map((name) => (
          <button
            key={name}
            type="button"
            aria-pressed={name === direction}
            onClick={() => name !== direction && useStore.setState({ direction: name, ...UNFOCUSED })}
          >
            {DIRECTION_NAMES[name]}
          </button>
        ))}
      </fieldset>
      <div className="header-menus">
        <Popover label="Examples">{(close) => <ExampleItems close={close} />}</Popover>
        <button type="button" className="button" onClick={() => openDialog("drafts")}>
          Drafts
        </button>
        <Status />
        <Popover icon="theme" name="Theme">
          {(close) => <MenuItems items={themes} close={close} />}
        </Popover>
        <button type="button" className="button" onClick={() => openDialog("help")}>
          Help
        </button>
        <button type="button" className="button primary" onClick={share}>
          <Icon name="link" />
          Share
        </button>
      </div>
    </header>
  );
}

function Status() {
  const good = useStore((state) => conversionOf(state)?.good);
  const busy = useStore((state) => state.busy);
  const counts =
    good &&
    [
      counted(good.counts.messages, "message"),
      counted(good.counts.enums, "enum"),
      counted(good.shown?.text.length ?? 0, "character"),
    ].join(", ");
  return (
    <p className="status">
      <span className="clipped">{busy ? `${busy}…` : counts}</span>
    </p>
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
