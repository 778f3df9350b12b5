import type { Diagnostic, Severity } from "../../engine/index.ts";
import type { Reporter } from "../reporter.ts";
import { isInsideAny } from "./verdict-line.ts";

/** For each code, so that a warning on every record hides no error further down. */
const MOST_PRINTED = 1000;
const WORST_FIRST: readonly Severity[] = ["error", "warning", "note"];

/** Prints the findings on one payload file up to a cap, and counts the rest. */
export class FindingPrinter {
  /** The warnings that the verdict's line speaks of: its gaps, and rules that are broken inside an Any. */
  readonly caveats: Diagnostic[] = [];
  private readonly path: string;
  private readonly reporter: Reporter;
  private readonly counts = new Map<string, number>();
  private readonly unprinted = { error: 0, warning: 0, note: 0 };
  private readonly postponed: (() => void)[] = [];

  constructor(path: string, reporter: Reporter) {
    this.path = path;
    this.reporter = reporter;
  }

  print(findings: readonly Diagnostic[]): void {
    this.reporter.reportOnce(findings.filter(({ file }) => file !== this.path));
    this.reporter.report(findings.filter(({ file }) => file === this.path));
    this.caveats.push(...findings.filter((found) => isGap(found) || isInsideAny(found)));
  }

  /** For a file that is still being read. A gap's warning waits for the end, since it counts its further places. */
  printSoFar(findings: readonly Diagnostic[]): void {
    this.print(findings.filter((found) => !isGap(found)));
    for (const gap of findings.filter(isGap)) {
      this.caveats.push(gap);
      this.postponed.push(this.reporter.postpone(gap));
    }
  }

  end(): void {
    for (const print of this.postponed) print();
    for (const severity of WORST_FIRST) {
      const count = this.unprinted[severity];
      const what =
        count === 1 ? `1 more ${severity} is` : `${count.toLocaleString("en")} more ${severity}s are`;
      if (count > 0)
        this.reporter.report([
          { severity, code: "more-findings", message: `${what} not shown.`, file: this.path },
        ]);
    }
  }

  /** The engine asks this of each finding, and does not work out the place of one that is not printed. */
  readonly admits = ({ code, severity }: Pick<Diagnostic, "code" | "severity">): boolean => {
    const count = (this.counts.get(code) ?? 0) + 1;
    this.counts.set(code, count);
    if (count > MOST_PRINTED) this.unprinted[severity]++;
    return count <= MOST_PRINTED;
  };
}

const isGap = ({ code }: Diagnostic) => code === "incomplete";
