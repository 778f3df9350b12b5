import { type ReactNode, useMemo } from "react";
import { PAYLOAD_PATH, type PayloadReport } from "../../../worker/api.ts";
import { applyFix } from "../../state/editing.ts";
import { pickMessage } from "../../state/following.ts";
import { checkAnyway, checkOf, findingsOf, leftoverOf } from "../../state/payload.ts";
import { conversionOf, type State, sideOf, updateSide, useStore } from "../../state/store.ts";
import { shortName } from "../../words.ts";
import { DiagnosticList } from "./diagnostic-list.tsx";
import { Judges } from "./judges.tsx";

export function Findings() {
  const check = useStore(checkOf);
  const sources = useStore((state) => conversionOf(state)?.request.files);
  const each = useStore((state) => sideOf(state).each);
  const summary = useStore(summaryOf);
  const leftover = useStore(leftoverOf);
  const files = useMemo(
    () => [...(sources ?? []), { path: PAYLOAD_PATH, text: check?.payload ?? "" }],
    [sources, check],
  );
  if (leftover) return <Leftover report={leftover} />;
  const report = check?.value;
  const diagnostics = findingsOf(check);
  const { reason, fix } = (!report?.betterFit && report?.difference) || {};
  const difference = reason && (
    <Advice label={fix?.title} run={() => fix && applyFix(fix)}>
      <strong>The verdicts differ.</strong> {reason}
    </Advice>
  );
  // What settles the findings comes before them, and what only explains them comes after.
  return (
    <div className="scroll findings">
      {report?.isValid !== undefined && <Judges report={report} />}
      {report && <Suggestion report={report} />}
      {fix && difference}
      {diagnostics.length > 0 ? (
        <DiagnosticList label="Payload findings" diagnostics={diagnostics} files={files} />
      ) : (
        <p className="menu-note">{summary}</p>
      )}
      {!fix && difference}
      {each && (
        <Advice label="Check it as one payload" run={() => updateSide({ each: undefined })}>
          The items of a list are checked as records.
        </Advice>
      )}
    </div>
  );
}

function Leftover({ report }: { report: PayloadReport }) {
  return (
    <div className="scroll findings">
      <Suggestion report={report} />
      <Advice label="Check it anyway" run={checkAnyway}>
        Most keys of this payload are not in {shortName(report.subject)}, so it looks left over from other
        work.
      </Advice>
    </div>
  );
}

function summaryOf(state: State): string {
  const check = checkOf(state);
  if (sideOf(state).payload.trim() === "")
    return "A payload is checked here by the schema, by protobuf itself and by any buf.validate rules.";
  if (conversionOf(state)?.isStale) return "The payload is checked once the source has no errors.";
  if (!check) return "Checking…";
  if (!check.value) return "The source has no message to check the payload against.";
  const { subject, protobuf } = check.value;
  return `No findings against ${subject}. ${protobuf.reason ?? ""}`;
}

function Suggestion({ report: { betterFit, subject, isListOfRecords } }: { report: PayloadReport }) {
  if (betterFit)
    return (
      <Advice label={`Check against ${shortName(betterFit)}`} run={() => pickMessage(betterFit)}>
        These keys fit <strong>{shortName(betterFit)}</strong> better than {shortName(subject)}.
      </Advice>
    );
  return (
    isListOfRecords && (
      <Advice label="Check each item as a record" run={() => updateSide({ each: true })}>
        This is a list, and one object is wanted.
      </Advice>
    )
  );
}

function Advice({ label, run, children }: { label?: string; run(): void; children: ReactNode }) {
  return (
    <div className="advice">
      <p>{children}</p>
      {label && (
        <button type="button" className="button fix" onClick={run}>
          <span className="clipped">{label}</span>
        </button>
      )}
    </div>
  );
}
