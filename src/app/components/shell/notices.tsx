import { dismiss, reword } from "../../state/notices.ts";
import { useStore } from "../../state/store.ts";
import { Icon } from "../widgets/icon.tsx";

export function Notices() {
  const notices = useStore((state) => state.notices);
  return (
    <aside className="notices" aria-label="Notices" aria-live="polite">
      {notices.map(({ id, text, isWarning, action, choice }) => (
        <div key={id} className="notice" role={isWarning ? "alert" : undefined}>
          <Icon name={isWarning ? "warning" : "valid"} />
          <div className="notice-body">
            <p>{text}</p>
            {choice && (
              <select
                aria-label={choice.label}
                defaultValue=""
                onChange={async ({ target }) => reword(id, await choice.choose(target.value))}
              >
                <option value="" disabled>
                  {choice.label}
                </option>
                {choice.options.map(({ value, label }) => (
                  <option key={value} value={value}>
                    {label}
                  </option>
                ))}
              </select>
            )}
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
          </div>
          <button type="button" className="button small" aria-label="Dismiss" onClick={() => dismiss(id)}>
            <Icon name="close" />
          </button>
        </div>
      ))}
    </aside>
  );
}
