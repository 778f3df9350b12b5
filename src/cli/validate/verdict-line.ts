import type { Diagnostic, PayloadReport } from "../../engine/index.ts";

const MOST_PARTS = 3;

export const isInsideAny = ({ code, severity }: Diagnostic) =>
  code === "broken-rule" && severity === "warning";

/** The first word is the whole answer: `valid` only when all was checked and nothing was found. */
export function verdictLine(report: PayloadReport, isNumbered: boolean): string {
  const { isValid, isComplete, protobuf, rules, count, validCount, subject } = report;
  const answer = !isValid || rules.hold === false ? "invalid" : isComplete ? "valid" : "incomplete";
  const clauses = [
    answer,
    protobuf.parses !== undefined && `protobuf ${protobuf.parses ? "parses" : "rejects"} it`,
    isValid && answer !== "valid" && "the schema accepts it",
    rules.hold && "the rules hold",
    report.diagnostics.some(isInsideAny) &&
      "a rule is broken inside an Any, which protovalidate does not unpack",
    rules.broken && (rules.broken === 1 ? "1 rule is broken" : `${rules.broken} rules are broken`),
    isNumbered && `${validCount} of ${count} records ${isComplete ? "are valid" : "pass what was checked"}`,
    !isComplete && `not checked: ${uncheckedParts(report)}`,
    `checked against ${subject}`,
  ];
  return clauses.filter(Boolean).join("; ");
}

function uncheckedParts({ diagnostics, rules }: PayloadReport): string {
  const gaps = diagnostics.filter(({ code }) => code === "incomplete");
  const parts = [...new Set(gaps.map(({ path }) => path || (rules.reason ? "the rules" : "the whole")))];
  const hasMore = parts.length > MOST_PARTS || gaps.some(({ repeats }) => repeats);
  return parts.slice(0, MOST_PARTS).join(", ") + (hasMore ? " and more" : "");
}
