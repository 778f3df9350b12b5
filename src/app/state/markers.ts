import type { Diagnostic } from "../../engine/diagnostic.ts";

const MOST_MARKERS = 500;

/** One file's diagnostics, with grouped repeats spread out again. The gravest come first, in case there are too many. */
export function markersIn(
  diagnostics: readonly Diagnostic[] | undefined,
  path: string | undefined,
): Diagnostic[] {
  return bySeverity(diagnostics ?? [])
    .flatMap((diagnostic) => [
      diagnostic,
      ...(diagnostic.uses ?? []).map((use) => ({ ...use, fix: diagnostic.fix })),
    ])
    .flatMap((diagnostic) => [
      diagnostic,
      ...(diagnostic.repeats ?? []).map((place) => ({ ...diagnostic, ...place })),
    ])
    .filter(({ file, span, code }) => file === path && span && code !== "empty-file")
    .slice(0, MOST_MARKERS);
}

export function bySeverity(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const rank = { error: 0, warning: 1, note: 2 };
  return diagnostics.toSorted((a, b) => rank[a.severity] - rank[b.severity]);
}
