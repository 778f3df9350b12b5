import { formatSize } from "../../../engine/limits.ts";
import type { PayloadReport } from "../../../worker/api.ts";
import { Icon } from "../widgets/icon.tsx";

export const ICONS = { good: "valid", bad: "error", unsure: "warning", none: "note" } as const;

export interface Verdict {
  tone: keyof typeof ICONS;
  text: string;
  reason?: string;
}

/** The detail behind the headline: what the schema, protobuf and the rules each say. */
export function Judges({ report }: { report: PayloadReport }) {
  return (
    <ul className="verdicts" aria-label="Verdicts">
      {verdictsOf(report).map(({ tone, text, reason }) => (
        <li key={text} className={`verdict ${tone}`} title={reason}>
          <Icon name={ICONS[tone]} />
          {text}
        </li>
      ))}
    </ul>
  );
}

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
  else if (parses === undefined) verdicts.push({ tone: "none", text: "Protobuf: not checked", reason });
  else if (report.hasOnlyUnknownKeys)
    verdicts.push({ tone: "unsure", text: "Protobuf: unknown keys", reason });
  else
    verdicts.push({ tone: verdict === "invalid" ? "bad" : "unsure", text: "Protobuf: rejects it", reason });
  if (rules.hold) verdicts.push({ tone: pass, text: "Rules: hold" });
  else if (rules.broken) verdicts.push({ tone: "bad", text: `Rules: ${rules.broken} broken` });
  else if (rules.reason) verdicts.push({ tone: "none", text: "Rules: not checked", reason: rules.reason });
  if (count !== 1)
    verdicts.push({ tone: passedCount === count ? pass : "bad", text: `${passedCount} of ${count} records` });
  return verdicts;
}
