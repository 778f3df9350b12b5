import { lazy, useEffect, useState } from "react";
import { OPTIONS, type OptionSpec } from "../../../engine/options.ts";
import { settleOptions, TARGETS } from "../../../engine/targets.ts";
import { usePreferences } from "../../state/preferences.ts";
import { useScreen } from "../../state/screen.ts";
import { sideOf, useStore } from "../../state/store.ts";
import { openDialog } from "../../state/view.ts";
import { hasPreviousProto } from "../../state/workspace.ts";
import { Icon } from "../widgets/icon.tsx";
import { Popover } from "../widgets/popover.tsx";
import { MainChoices } from "./main-choices.tsx";
import { type Hint, OptionControl } from "./option-control.tsx";

const CommandItems = lazy(() => import("./command-items.tsx"));

const [SIDEBAR_ID, TOGGLE_ID] = ["sidebar", "sidebar-toggle"];

function useSidebar(): [isOpen: boolean, setOpen: (isOpen: boolean) => void] {
  const { hasRoomForSidebar, isDrawerOpen } = useScreen();
  const isSidebarOpen = usePreferences((state) => state.isSidebarOpen);
  return hasRoomForSidebar
    ? [isSidebarOpen, (isOpen) => usePreferences.setState({ isSidebarOpen: isOpen })]
    : [isDrawerOpen, (isOpen) => useScreen.setState({ isDrawerOpen: isOpen })];
}

export function SidebarToggle() {
  const [isOpen, setOpen] = useSidebar();
  const count = useStore(
    (state) => Object.keys(sideOf(state).options).length + Number(hasPreviousProto(sideOf(state))),
  );
  const toggle = () => {
    setOpen(!isOpen);
    if (!isOpen) requestAnimationFrame(() => document.getElementById(SIDEBAR_ID)?.focus());
  };
  return (
    <button
      id={TOGGLE_ID}
      type="button"
      className="button sidebar-toggle"
      aria-expanded={isOpen}
      aria-controls={SIDEBAR_ID}
      onClick={toggle}
    >
      <Icon name="sliders" />
      <span>Options</span>
      {count > 0 && <span className="count">{count}</span>}
    </button>
  );
}

export function Sidebar() {
  const [isOpen, setOpen] = useSidebar();
  const isDrawer = useScreen((screen) => !screen.hasRoomForSidebar);
  const direction = useStore((state) => state.direction);
  const options = useStore((state) => sideOf(state).options);
  const hasPrevious = useStore((state) => hasPreviousProto(sideOf(state)));
  const [hint, setHint] = useState<Hint>();
  useEffect(() => {
    if (!isDrawer || !isOpen) return;
    const closeIfInEditors = ({ target }: Event) =>
      target instanceof Element && target.closest(".layout") && useScreen.setState({ isDrawerOpen: false });
    addEventListener("click", closeIfInEditors);
    return () => removeEventListener("click", closeIfInEditors);
  }, [isDrawer, isOpen]);

  const { decides } = TARGETS[settleOptions(options).target];
  const specs = OPTIONS[direction].filter(({ name }) => name !== "target");
  const rare = specs.filter(({ isRare }) => isRare);
  const rareCount = rare.filter(({ name }) => name in options).length;
  const control = (spec: OptionSpec) => (
    <OptionControl
      key={spec.name}
      spec={spec}
      value={options[spec.name] ?? spec.default}
      decision={decides[spec.name]}
      onHint={setHint}
    />
  );
  const usual = specs.filter(({ isRare }) => !isRare);
  return (
    <section
      id={SIDEBAR_ID}
      className={`sidebar${isDrawer ? " drawer" : ""}`}
      aria-label="Options"
      hidden={!isOpen}
      tabIndex={-1}
      onKeyDown={({ key, defaultPrevented }) => {
        if (key === "Escape") setHint(undefined);
        if (key !== "Escape" || !isDrawer || defaultPrevented) return;
        setOpen(false);
        document.getElementById(TOGGLE_ID)?.focus();
      }}
    >
      <div className="scroll option-groups">
        <MainChoices direction={direction} options={options} onHint={setHint} />
        {[...new Set(usual.map(({ group }) => group))].map((group) => (
          <fieldset key={group}>
            <legend>{group}</legend>
            {usual.filter((spec) => spec.group === group).map(control)}
          </fieldset>
        ))}
        {direction === "to-proto" && (
          <button type="button" className="button outlined" onClick={() => openDialog("previous")}>
            Keep existing field numbers…{hasPrevious && <span className="count">on</span>}
          </button>
        )}
        {rare.length > 0 && (
          <details onToggle={({ currentTarget }) => currentTarget.scrollIntoView({ block: "nearest" })}>
            <summary>
              <Icon name="chevron" />
              More options{rareCount > 0 && <span className="count">{rareCount}</span>}
            </summary>
            {rare.map(control)}
          </details>
        )}
      </div>
      {hint && (
        <p className="options-hint" aria-hidden="true" style={{ top: hint.top }}>
          {hint.text}
        </p>
      )}
      <div className="sidebar-foot">
        <button type="button" className="button" onClick={() => openDialog("flags")}>
          Set from flags…
        </button>
        <Popover label="Copy as command">{(close) => <CommandItems close={close} />}</Popover>
      </div>
    </section>
  );
}
