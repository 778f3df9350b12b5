const LINE_WIDTH = 100;

export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16)}`,
  );
}

/** Every line gets its own `//`, so no text can leave the comment. */
export function commentLines(paragraphs: readonly string[], indent: string): string[] {
  const width = Math.max(LINE_WIDTH - indent.length - 3, 40);
  return paragraphs
    .flatMap((paragraph) => paragraph.trim().split(/\r\n|[\n\r\v\f\u0085\u2028\u2029]/))
    .flatMap((line) =>
      wrap(line.replace(/[\p{Cc}\p{Cs}\ufeff\u202a-\u202e\u2066-\u2069]/gu, " ").trimEnd(), width),
    )
    .map((line) => `${indent}//${line ? ` ${line}` : ""}`);
}

function wrap(line: string, width: number): string[] {
  if (line.length <= width) return [line];
  const lines: string[] = [];
  let current: string | undefined;
  for (const word of line.split(" ")) {
    if (current && current.length + word.length >= width) {
      lines.push(current.trimEnd());
      current = word;
    } else current = current === undefined ? word : `${current} ${word}`;
  }
  return [...lines, current ?? ""];
}
