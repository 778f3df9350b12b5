import { memo } from "react";
import { formatSize } from "../../../engine/limits.ts";
import type { PayloadReport } from "../../../worker/api.ts";
import { pickMessage } from "../../state/following.ts";
import { checkOf } from "../../state/payload.ts";
import { conversionOf, useStore } from "../../state/store.ts";
import { shortName } from "../../state/workspace.ts";
import { Icon } from "../widgets/icon.tsx";

const TONES = { good: "valid", bad: "error", unsure: "warning", none: "note" } as const;
const FOLLOW = "";

interface Verdict {
  tone: keyof typeof TONES;
  text: string;
  reason?: string;
}

/** What the payload is checked against, and what came of it. */
export function VerdictBar() {
  const report = useStore((state) => checkOf(state)?.value);
  const subjects = useStore((state) => conversionOf(state)?.good?.subjects);
  const subject = useStore((state) => conversionOf(state)?.good?.subject);
  const isPicked = useStore((state) => state.picked.message);
  return (
    <>
      {subjects && subject !== undefined && (
        <SubjectPicker subjects={subjects} subject={subject} isPicked={isPicked} />
      )}
      <div className="verdicts" role="status">
        {report && <Answer {...ANSWERS[report.verdict]} />}
        {report?.isValid !== undefined &&
          verdictsOf(report).map(({ tone, text, reason }) => (
            <p key={text} className={`verdict ${tone}`} title={reason}>
              <Icon name={TONES[tone]} />
              {text}
            </p>
          ))}
      </div>
    </>
  );
}

function Answer({ tone, text, reason }: Verdict) {
  return (
    <p className={`answer ${tone}`} title={reason}>
      {text}
    </p>
  );
}

const SubjectPicker = memo(function SubjectPicker(props: {
  subjects: string[];
  subject: string;
  isPicked: boolean;
}) {
  const { subjects, subject, isPicked } = props;
  const names = subjects.includes(subject) ? subjects : [subject, ...subjects];
  const twins = new Set<string>();
  const seen = new Set<string>();
  for (const short of names.map(shortName)) (seen.has(short) ? twins : seen).add(short);
  return (
    <label className="subject" title={subject}>
      <span className="muted">as</span>
      <select
        aria-label="Message to check against"
        value={subject}
        onChange={({ target: { value } }) => pickMessage(value === FOLLOW ? undefined : value)}
      >
        {isPicked && <option value={FOLLOW}>Follow the cursor</option>}
        {names.map((name) => (
          <option key={name} value={name}>
            {twins.has(shortName(name)) ? name : shortName(name)}
          </option>
        ))}
      </select>
    </label>
  );
});

const ANSWERS = {
  valid: { tone: "good", text: "Valid" },
  invalid: { tone: "bad", text: "Invalid" },
  incomplete: { tone: "unsure", text: "Incomplete", reason: "A part of this payload could not be checked." },
} as const;

function schemaVerdict({ isValid, isComplete, schemaSkipsValues }: PayloadReport): Verdict {
  if (!isValid) return { tone: "bad", text: "JSON Schema: invalid" };
  if (!isComplete) return { tone: "unsure", text: "JSON Schema: incomplete" };
  const reason = "The schema accepts this payload without looking at some of its values.";
  return schemaSkipsValues
    ? { tone: "none", text: "JSON Schema: partly checked", reason }
    : { tone: "good", text: "JSON Schema: valid" };
}

/** What each judge says. Nothing is green while a part of the payload is unchecked. */
function verdictsOf(report: PayloadReport): Verdict[] {
  const { verdict, isComplete, protobuf, rules, wire, count, passedCount } = report;
  const pass = isComplete ? "good" : "unsure";
  const verdicts: Verdict[] = [schemaVerdict(report)];
  const size = count === 1 && wire ? `, ${formatSize(wire.bytes)}` : "";
  const { parses, reason } = protobuf;
  if (parses) verdicts.push({ tone: pass, text: `Protobuf: parses${size}` });
  else if (parses === undefined) verdicts.push({ tone: "none", text: "Protobuf: no verdict", reason });
  else if (report.hasOnlyUnknownKeys)
    verdicts.push({ tone: "unsure", text: "Protobuf: unknown keys", reason });
  else
    verdicts.push({ tone: verdict === "invalid" ? "bad" : "unsure", text: "Protobuf: rejects it", reason });
  if (rules.hold) verdicts.push({ tone: pass, text: "Rules: hold" });
  else if (rules.broken) verdicts.push({ tone: "bad", text: `Rules: ${rules.broken} broken` });
  else if (rules.reason) verdicts.push({ tone: "none", text: "Rules: no verdict", reason: rules.reason });
  if (count !== 1)
    verdicts.push({ tone: passedCount === count ? pass : "bad", text: `${passedCount} of ${count} records` });
  return verdicts;
}
