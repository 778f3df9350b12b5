import { useMemo } from "react";
import { formatSize } from "../../../engine/limits.ts";
import { PAYLOAD_PATH, type PayloadReport } from "../../../worker/api.ts";
import { applyFix } from "../../state/editing.ts";
import { conversionOf, type State, sideOf, updateSide, useStore } from "../../state/store.ts";
import { Icon } from "../widgets/icon.tsx";
import { DiagnosticList } from "./diagnostic-list.tsx";

export const useCheck = () =>
  useStore((state) => (state.check?.direction === state.direction ? state.check : undefined));

export const findingsOf = (check: State["check"]) => [
  ...(check?.diagnostics ?? []),
  ...(check?.value?.diagnostics ?? []),
];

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
  const diagnostics = findingsOf(check);
  const each = useStore((state) => sideOf(state).each);
  const waiting = isEmpty
    ? "A payload gets its verdicts here: the schema's, protobuf's and those of any rules."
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
        {report?.betterFit && (
          <button
            type="button"
            className="button fix"
            onClick={() => updateSide({ message: report.betterFit })}
          >
            These keys fit {report.betterFit} better
          </button>
        )}
        {(each || report?.isListOfRecords) && (
          <button
            type="button"
            className="button fix"
            onClick={() => updateSide({ each: !each || undefined })}
          >
            {each ? "Check the list as one payload" : "Check each item as a record"}
          </button>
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

function Pair({ report }: { report: PayloadReport }) {
  const { isValid, isComplete, protobuf, rules, wire, count, validCount, subject } = report;
  const { parses, reason } = protobuf;
  const size = count > 1 ? `, all ${count}` : wire ? `, ${formatSize(wire.bytes)}` : "";
  const pass = isComplete ? "good" : "";
  const passIcon = isComplete ? "valid" : "warning";
  return (
    <>
      <p className={`verdict ${isValid ? pass : "bad"}`}>
        <Icon name={isValid ? passIcon : "error"} />
        JSON Schema: {isValid ? (isComplete ? "valid" : "incomplete") : "invalid"}
      </p>
      <p className={`verdict ${parses === undefined ? "" : parses ? pass : "bad"}`} title={reason}>
        <Icon name={parses === undefined ? "note" : parses ? passIcon : "error"} />
        Protobuf: {parses === undefined ? "no verdict" : parses ? `parses${size}` : "rejects it"}
      </p>
      {(rules.hold !== undefined || rules.reason) && (
        <p
          className={`verdict ${rules.hold === undefined ? "" : rules.hold ? pass : "bad"}`}
          title={rules.reason}
        >
          <Icon name={rules.hold === undefined ? "note" : rules.hold ? passIcon : "error"} />
          Rules: {rules.hold === undefined ? "no verdict" : rules.hold ? "hold" : `${rules.broken} broken`}
        </p>
      )}
      <p className="muted">
        Checked against {subject}
        {count > 1 && `: ${validCount} of ${count} records pass`}
      </p>
    </>
  );
}
