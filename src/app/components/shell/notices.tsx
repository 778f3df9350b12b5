import { dismiss } from "../../state/notices.ts";
import { useStore } from "../../state/store.ts";
import { Icon } from "../widgets/icon.tsx";

export function Notices() {
  const notices = useStore((state) => state.notices);
  return (
    <aside className="notices" aria-label="Notices" aria-live="polite">
      {notices.map(({ id, text, isWarning, action }) => (
        <div key={id} className="notice" role={isWarning ? "alert" : undefined}>
          <Icon name={isWarning ? "warning" : "valid"} />
          <p>{text}</p>
          {action && (
            <button
              type="button"
              className="button fix"
              onClick={() => {
                dismiss(id);
                action.run();
              }}
            >
              <span className="clipped">{action.label}</span>
            </button>
          )}
          <button type="button" className="button small" aria-label="Dismiss" onClick={() => dismiss(id)}>
            <Icon name="close" />
          </button>
        </div>
      ))}
    </aside>
  );
}
