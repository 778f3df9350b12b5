import type { Diagnostic, PayloadReport } from "../../engine/index.ts";

const MOST_PARTS = 3;

export const isInsideAny = ({ code, severity }: Diagnostic) =>
  code === "broken-rule" && severity === "warning";

/** The first word is the whole answer, and the rest gives the reasons. */
export function verdictLine(report: PayloadReport, isNumbered: boolean): string {
  const { verdict, isValid, isComplete, rules, count, passedCount, subject } = report;
  const clauses = [
    verdict,
    protobufClause(report),
    isValid && verdict !== "valid" && "the schema accepts it",
    rules.hold && "the rules hold",
    report.diagnostics.some(isInsideAny) &&
      "a rule is broken inside an Any, which protovalidate does not unpack",
    rules.broken && (rules.broken === 1 ? "1 rule is broken" : `${rules.broken} rules are broken`),
    isNumbered && `${passedCount} of ${count} records ${isComplete ? "are valid" : "pass what was checked"}`,
    !isComplete && `not checked: ${uncheckedParts(report)}`,
    `checked against ${subject}`,
  ];
  return clauses.filter(Boolean).join("; ");
}

function protobufClause({ protobuf: { parses }, hasOnlyUnknownKeys }: PayloadReport): string | undefined {
  if (hasOnlyUnknownKeys) return "protobuf parses it if it ignores unknown keys";
  return parses === undefined ? undefined : `protobuf ${parses ? "parses" : "rejects"} it`;
}

function uncheckedParts({ diagnostics, rules }: PayloadReport): string {
  const gaps = diagnostics.filter(({ code }) => code === "incomplete");
  const parts = [...new Set(gaps.map(({ path }) => path || (rules.reason ? "the rules" : "the whole")))];
  const hasMore = parts.length > MOST_PARTS || gaps.some(({ repeats }) => repeats);
  return parts.slice(0, MOST_PARTS).join(", ") + (hasMore ? " and more" : "");
}
