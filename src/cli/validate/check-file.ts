import {
  LIMITS,
  looksLikeLines,
  type PayloadChecker,
  type PayloadReport,
  type Severity,
  sizeRefusal,
} from "../../engine/index.ts";
import type { Flags } from "../arguments.ts";
import { reasonOf, shownName, toSource } from "../files.ts";
import type { Reporter } from "../reporter.ts";
import { decodeChunks, unicodeFormOf } from "./decoder.ts";
import { FindingPrinter } from "./finding-printer.ts";
import { Input } from "./input.ts";
import { heartbeat } from "./progress.ts";
import { timed } from "./watchdog.ts";

/** A file up to this size is read whole, so that its form and encoding are judged on all of it. */
const SMALL_BYTES = 1024 * 1024;

interface Job {
  path: string;
  checker: PayloadChecker;
  flags: Flags;
  reporter: Reporter;
}

/** Prints the findings on one payload file. Of those, the report keeps the caveats, which its verdict names. */
export async function checkFile(
  argument: string,
  checker: PayloadChecker,
  flags: Flags,
  reporter: Reporter,
): Promise<PayloadReport | undefined> {
  const path = shownName(argument);
  const printer = new FindingPrinter(path, reporter);
  let input: Input | undefined;
  try {
    input = new Input(argument);
    const report = await checkInput(input, printer, { path, checker, flags, reporter });
    return report && { ...report, diagnostics: printer.caveats };
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    reporter.forget(path);
    reporter.error(path, "unreadable-file", reasonOf(error));
    return undefined;
  } finally {
    input?.close();
    reporter.showProgress("");
    reporter.forget(path);
    printer.end();
  }
}

async function checkInput(
  input: Input,
  printer: FindingPrinter,
  job: Job,
): Promise<PayloadReport | undefined> {
  // The second look is for lines that are longer than the first.
  for (const length of [SMALL_BYTES, LIMITS.sourceBytes]) {
    const start = await input.peek(length);
    if (start.length <= length) return checkWhole(start, printer, job);
    const form = unicodeFormOf(start);
    if (looksLikeLines(new TextDecoder(form).decode(start))) return checkLines(input, form, printer, job);
  }
  job.reporter.report([sizeRefusal(job.path)]);
  return undefined;
}

async function checkWhole(
  bytes: Uint8Array,
  printer: FindingPrinter,
  { path, checker, flags, reporter }: Job,
): Promise<PayloadReport | undefined> {
  const payload = toSource(bytes, path, path, reporter);
  if (!payload) return undefined;
  const onRecord = heartbeat(path, reporter);
  const report = await timed(path, () =>
    checker.check(payload, { each: flags.each, onRecord, admits: printer.admits }),
  );
  printer.print(report.diagnostics);
  return report;
}

async function checkLines(
  input: Input,
  form: string,
  printer: FindingPrinter,
  { path, checker, flags, reporter }: Job,
): Promise<PayloadReport> {
  const lines = checker.lines(path, {
    each: flags.each,
    admits: printer.admits,
    onRecord: heartbeat(path, reporter),
    onFindings(findings, { text = "", line }) {
      reporter.register({ path, text }, path, line);
      printer.printSoFar(findings);
    },
  });
  const say = (severity: Severity, message: string) => {
    reporter.forget(path);
    reporter.report([{ severity, code: "encoding", message, file: path }]);
  };
  // The clock stands still while the input is waited for.
  for await (const piece of decodeChunks(input.chunks(), form, say))
    if (!(await timed(path, () => lines.add(piece)))) break;
  return timed(path, () => lines.end());
}
