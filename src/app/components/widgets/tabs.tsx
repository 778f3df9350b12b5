import type { KeyboardEvent, ReactNode } from "react";

const PANEL_ID = "tab-panel";

export function Tabs<Name extends string>({
  label,
  names,
  counts,
  current,
  onChoose,
}: {
  label: string;
  names: readonly Name[];
  counts: Partial<Record<Name, ReactNode>>;
  current: Name;
  onChoose(name: Name): void;
}) {
  const onKeyDown = ({ key, currentTarget }: KeyboardEvent) => {
    const step = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? -1 : 0;
    const index = (names.indexOf(current) + step + names.length) % names.length;
    if (step === 0) return;
    onChoose(names[index] ?? current);
    currentTarget.querySelectorAll("button")[index]?.focus();
  };
  return (
    <div className="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {names.map((name) => (
        <button
          key={name}
          type="button"
          className="tab"
          role="tab"
          aria-selected={name === current}
          aria-controls={PANEL_ID}
          tabIndex={name === current ? 0 : -1}
          onClick={() => onChoose(name)}
        >
          {name.charAt(0).toUpperCase() + name.slice(1)} {counts[name]}
        </button>
      ))}
    </div>
  );
}

export function TabPanel({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div id={PANEL_ID} className="tab-panel" role="tabpanel" aria-label={`${label} panel`}>
      {children}
    </div>
  );
}
