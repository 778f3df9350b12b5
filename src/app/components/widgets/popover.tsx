import {
  type KeyboardEvent,
  type ReactNode,
  type RefObject,
  Suspense,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { Icon, type IconName } from "./icon.tsx";

interface Props {
  label?: string;
  /** Stands in place of a label. */
  icon?: IconName;
  /** The button's accessible name, where its text does not say enough. */
  name?: string;
  className?: string;
  children(close: () => void): ReactNode;
}

const MARGIN = 8;
const STOPS = "input, button:enabled";

/** A button with a panel by it. The arrow keys move through the panel, and Escape closes it. */
export function Popover({ label, icon, name, className = "", children }: Props) {
  const [isOpen, setOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  const close = () => {
    setOpen(false);
    button.current?.focus();
  };

  useEffect(() => {
    if (!isOpen) return;
    const closeIfOutside = ({ target }: Event) => {
      if (target instanceof Node && !button.current?.parentElement?.contains(target)) setOpen(false);
    };
    const controller = new AbortController();
    for (const type of ["pointerdown", "focusin"])
      document.addEventListener(type, closeIfOutside, { signal: controller.signal });
    return () => controller.abort();
  }, [isOpen]);

  return (
    <div className={`popover ${className}`}>
      <button
        ref={button}
        type="button"
        className="button"
        aria-label={name}
        title={label ? undefined : name}
        aria-expanded={isOpen}
        aria-haspopup="dialog"
        onClick={() => setOpen(!isOpen)}
      >
        {label && <span className="clipped">{label}</span>}
        <Icon name={icon ?? "chevron"} />
      </button>
      {isOpen && (
        <Suspense>
          <Panel button={button} name={name ?? label} close={close}>
            {children(close)}
          </Panel>
        </Suspense>
      )}
    </div>
  );
}

interface PanelProps {
  button: RefObject<HTMLButtonElement | null>;
  name?: string;
  close(): void;
  children: ReactNode;
}

/** It is placed when it mounts, which for content that loads on first use is once that has arrived. */
function Panel({ button, name, close, children }: PanelProps) {
  const panel = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const [anchor, element] = [button.current?.getBoundingClientRect(), panel.current];
    if (!anchor || !element) return;
    const [above, below] = [anchor.top, innerHeight - anchor.bottom];
    const opensUp = above > below && element.offsetHeight > below - 2 * MARGIN;
    if (opensUp) element.style.bottom = `${innerHeight - anchor.top + 4}px`;
    else element.style.top = `${anchor.bottom + 4}px`;
    element.style.left = `${Math.max(MARGIN, Math.min(anchor.left, innerWidth - element.offsetWidth - MARGIN))}px`;
    element.style.maxHeight = `min(28rem, ${(opensUp ? above : below) - 2 * MARGIN}px)`;
    element.querySelector<HTMLElement>(STOPS)?.focus();
  }, [button]);

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "Escape") {
      event.preventDefault();
      close();
    }
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    const stops = [...event.currentTarget.querySelectorAll<HTMLElement>(STOPS)];
    const at = stops.findIndex((stop) => stop.matches(":focus"));
    stops.at((at + (event.key === "ArrowDown" ? 1 : -1)) % stops.length)?.focus();
  };

  return (
    <div ref={panel} className="popover-panel" role="dialog" aria-label={name} onKeyDown={onKeyDown}>
      {children}
    </div>
  );
}

export interface MenuItem {
  label: string;
  detail?: string;
  aside?: ReactNode;
  isCurrent?: boolean;
  run(): void;
}

export function MenuItems({ items, close }: { items: readonly MenuItem[]; close(): void }) {
  return items.map(({ label, detail, aside, isCurrent, run }) => (
    <button
      key={`${detail} ${label}`}
      type="button"
      className="menu-item"
      aria-current={isCurrent}
      onClick={() => {
        close();
        run();
      }}
    >
      <span>{label}</span>
      {aside}
      {detail && <small>{detail}</small>}
    </button>
  ));
}

export function Menu({ label, items }: { label: string; items: readonly MenuItem[] }) {
  return <Popover label={label}>{(close) => <MenuItems items={items} close={close} />}</Popover>;
}
