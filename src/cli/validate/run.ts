import type { Diagnostic, PayloadReport } from "../../engine/index.ts";
import type { Flags } from "../arguments.ts";
import { shownName } from "../files.ts";
import { expandFolders } from "../folders.ts";
import { withPresetFlag } from "../presets.ts";
import { printable, type Reporter } from "../reporter.ts";
import { writeOutput } from "../standard-output.ts";
import { UsageError } from "../usage.ts";
import { checkFile } from "./check-file.ts";
import { makeChecker } from "./checkers.ts";
import { verdictLine } from "./verdict-line.ts";

export async function runValidate(files: readonly string[], flags: Flags, reporter: Reporter): Promise<void> {
  const { against, each = false } = flags;
  if (against === undefined)
    throw new UsageError("validate needs --against, with a .proto or a JSON Schema.");
  const made = await makeChecker(against, flags, reporter);
  if (!made) return;
  for (const file of expandFolders(files, "payloads", reporter, made.files)) {
    const report = await checkFile(file, made.checker, flags, reporter);
    if (!report) continue;
    const path = shownName(file);
    // What is said of the whole file stands at its start.
    reporter.register({ path, text: "" });
    reporter.report(advice(report, made.isChosen).map((note) => ({ ...note, file: path })));
    if (report.isValid !== undefined)
      writeOutput(`${printable(`${path}: ${verdictLine(report, each || report.count > 1)}`)}\n`);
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
    const message = `The verdicts differ. ${difference.reason}${difference.fix ? ` ${withPresetFlag(difference.fix.title)}.` : ""}`;
    notes.push({ severity: "note", code: "verdicts-differ", message });
  }
  if (isListOfRecords) {
    const message = "This is a list, and one object is wanted. --each checks its items as records.";
    notes.push({ severity: "note", code: "list-of-records", message });
  }
  return notes;
}
