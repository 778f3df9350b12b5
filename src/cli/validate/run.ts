import type { Diagnostic, PayloadReport } from "../../engine/index.ts";
import type { Flags } from "../arguments.ts";
import { readSource, shownName } from "../files.ts";
import { printable, type Reporter } from "../reporter.ts";
import { UsageError } from "../usage.ts";
import { makeChecker } from "./checkers.ts";
import { verdictLine } from "./verdict-line.ts";
import { timed } from "./watchdog.ts";

export async function runValidate(files: readonly string[], flags: Flags, reporter: Reporter): Promise<void> {
  const { against, each = false } = flags;
  if (against === undefined)
    throw new UsageError("validate needs --against, with a .proto or a JSON Schema.");
  const made = await makeChecker(against, flags, reporter);
  if (!made) return;
  for (const file of files) {
    const payload = readSource(file, reporter);
    if (!payload) continue;
    const report = await timed(payload.path, () => made.checker.check(payload, { each }));
    const isInPayload = ({ file: path }: Diagnostic) => path === payload.path;
    reporter.reportOnce(report.diagnostics.filter((found) => !isInPayload(found)));
    reporter.report(report.diagnostics.filter(isInPayload));
    reporter.report(advice(report, made.isChosen).map((note) => ({ ...note, file: payload.path })));
    if (report.isValid !== undefined)
      process.stdout.write(
        `${printable(`${shownName(file)}: ${verdictLine(report, each || report.count > 1)}`)}\n`,
      );
  }
}

function advice(
  { difference, betterFit, subject, isListOfRecords }: PayloadReport,
  isChosen: boolean,
): Diagnostic[] {
  const notes: Diagnostic[] = [];
  if (betterFit && !isChosen) {
    const message = `These keys fit ${betterFit} better than ${subject}. --message ${betterFit} checks against that.`;
    notes.push({ severity: "warning", code: "better-fit", message });
  } else if (difference) {
    const message = `The verdicts differ. ${difference.reason}${difference.fix ? ` ${difference.fix.title}.` : ""}`;
    notes.push({ severity: "note", code: "verdicts-differ", message });
  }
  if (isListOfRecords) {
    const message = "This is a list, and one object is wanted. --each checks its items as records.";
    notes.push({ severity: "note", code: "list-of-records", message });
  }
  return notes;
}
