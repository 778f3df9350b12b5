import { useMemo } from "react";
import { formatSize } from "../../engine/limits.ts";
import { PAYLOAD_PATH, type PayloadReport } from "../../worker/api.ts";
import { applyFix } from "../state/editing.ts";
import { conversionOf, sideOf, useStore } from "../state/store.ts";
import { DiagnosticList } from "./diagnostic-list.tsx";
import { Icon } from "./icon.tsx";

export const useCheck = () =>
  useStore((state) => (state.check?.direction === state.direction ? state.check : undefined));

export function Verdicts() {
  const check = useCheck();
  const conversion = useStore(conversionOf);
  const isEmpty = useStore((state) => sideOf(state).payload.trim() === "");
  const sources = conversion?.request.files;
  const files = useMemo(
    () => [...(sources ?? []), { path: PAYLOAD_PATH, text: check?.payload ?? "" }],
    [sources, check],
  );
  const report = check?.value;
  const diagnostics = [...(check?.diagnostics ?? []), ...(report?.diagnostics ?? [])];
  const waiting = isEmpty
    ? "A payload gets two verdicts here: the schema's and protobuf's own."
    : conversion?.isStale
      ? "The payload is checked once the source has no errors."
      : !check
        ? "Checking…"
        : "The payload was not checked.";
  const { reason, fix } = report?.difference ?? {};
  return (
    <>
      <div className="verdicts" role="status">
        {report && report.isValid !== undefined ? (
          <Pair report={report} />
        ) : (
          <p className="muted">{waiting}</p>
        )}
        {reason && (
          <p className="difference">
            <span>
              <strong>The verdicts differ.</strong> {reason}
            </span>
            {fix && (
              <button type="button" className="button fix" onClick={() => applyFix(fix)}>
                {fix.title}
              </button>
            )}
          </p>
        )}
      </div>
      {diagnostics.length > 0 && (
        <DiagnosticList label="Payload findings" diagnostics={diagnostics} files={files} />
      )}
    </>
  );
}

function Pair({ report: { isValid, protobuf, wire, count } }: { report: PayloadReport }) {
  const { parses, reason } = protobuf;
  const size = count > 1 ? `, all ${count}` : wire ? `, ${formatSize(wire.bytes)}` : "";
  return (
    <>
      <p className={`verdict ${isValid ? "good" : "bad"}`}>
        <Icon name={isValid ? "valid" : "error"} />
        JSON Schema: {isValid ? "valid" : "invalid"}
      </p>
      <p className={`verdict ${parses === undefined ? "" : parses ? "good" : "bad"}`} title={reason}>
        <Icon name={parses === undefined ? "note" : parses ? "valid" : "error"} />
        Protobuf: {parses === undefined ? "no verdict" : parses ? `parses${size}` : "rejects it"}
      </p>
      {parses === undefined && <p className="muted">{reason}</p>}
    </>
  );
}
