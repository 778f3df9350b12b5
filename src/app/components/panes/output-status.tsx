import { useState } from "react";
import type { Diagnostic } from "../../../engine/diagnostic.ts";
import { applyFix } from "../../state/editing.ts";
import type { Conversion } from "../../state/store.ts";
import { show } from "../../state/view.ts";
import { Icon } from "../widgets/icon.tsx";
import { IconButton } from "../widgets/icon-button.tsx";

const firstError = ({ diagnostics }: Conversion) => diagnostics.find(({ severity }) => severity === "error");

function Actions({ diagnostic: { fix } }: { diagnostic: Diagnostic }) {
  return (
    <div className="actions">
      {fix && (
        <button type="button" className="button fix" onClick={() => applyFix(fix)}>
          <span className="clipped">{fix.title}</span>
        </button>
      )}
      <button type="button" className="button outlined" onClick={() => show("problems")}>
        Show
      </button>
    </div>
  );
}

/** Above an output that an error in the source has touched. */
export function OutputBanner({ conversion }: { conversion: Conversion }) {
  const error = firstError(conversion);
  if (!error) return <ServicesOffer conversion={conversion} />;
  return (
    <div className="banner">
      <Icon name="error" />
      <p>
        <strong>
          {conversion.isStale ? "Stale: this is the last good output." : "A field accepts any value."}
        </strong>{" "}
        {error.message}
      </p>
      <Actions diagnostic={error} />
    </div>
  );
}

/** Half of an API document would otherwise be missing, with only a note among many to say so. */
function ServicesOffer({ conversion }: { conversion: Conversion }) {
  const [isDeclined, setDeclined] = useState(false);
  const { message, fix } = conversion.diagnostics.find(({ code }) => code === "operations-left-out") ?? {};
  if (!fix || isDeclined) return null;
  return (
    <div className="banner offer">
      <Icon name="note" />
      <p>{message}</p>
      <div className="actions">
        <button type="button" className="button fix" onClick={() => applyFix(fix)}>
          {fix.title}
        </button>
        <IconButton icon="close" name="No services" onClick={() => setDeclined(true)} />
      </div>
    </div>
  );
}

/** In place of an output, the reason why there is none. */
export function NoOutput({ conversion }: { conversion: Conversion }) {
  const { request, diagnostics } = conversion;
  const what = request.direction === "to-schema" ? "schema" : ".proto";
  const sources =
    request.direction === "to-schema"
      ? request.files
      : request.files.slice(request.active, request.active + 1);
  if (sources.every(({ text }) => text.trim() === ""))
    return (
      <div className="empty">
        <p>The source is empty. The {what} appears here as you type or paste.</p>
      </div>
    );
  const withCode = (code: Diagnostic["code"]) => diagnostics.find((diagnostic) => diagnostic.code === code);
  const cause = firstError(conversion) ?? withCode("unknown-message") ?? withCode("no-output");
  return (
    <div className="empty">
      <p>
        <strong>There is no {what} yet.</strong> {cause?.message}
      </p>
      {cause && <Actions diagnostic={cause} />}
    </div>
  );
}
