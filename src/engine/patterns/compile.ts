const ANCHORS = new Map(Object.entries({ A: "^", z: "$", Z: "$" }));

/** Real patterns escape more than the `u` flag allows, or anchor as other languages do. A few compile only without it. */
export function compilePattern(pattern: string): RegExp {
  return withUnicode(pattern) ?? withUnicode(pattern.replace(/\\(.)/gs, respell)) ?? new RegExp(pattern);
}

export function respell(written: string, letter: string): string {
  if (/[ -/:-@[-`{-~]/.test(letter)) return `\\x${letter.charCodeAt(0).toString(16)}`;
  return ANCHORS.get(letter) ?? written;
}

function withUnicode(pattern: string): RegExp | undefined {
  try {
    return new RegExp(pattern, "u");
  } catch {
    return undefined;
  }
}
