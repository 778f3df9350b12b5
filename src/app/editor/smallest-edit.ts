/** The one replacement that turns `before` into `after`, so that the cursor and the scroll position stay. */
export function smallestEdit(before: string, after: string): { start: number; end: number; text: string } {
  const most = Math.min(before.length, after.length);
  let start = 0;
  while (start < most && before.charCodeAt(start) === after.charCodeAt(start)) start++;
  let tail = 0;
  while (
    tail < most - start &&
    before.charCodeAt(before.length - tail - 1) === after.charCodeAt(after.length - tail - 1)
  )
    tail++;
  // Whole lines, so that no edit splits a surrogate pair.
  start = start > 0 ? before.lastIndexOf("\n", start - 1) + 1 : 0;
  const lineEnd = before.indexOf("\n", before.length - tail);
  tail = lineEnd < 0 ? 0 : before.length - lineEnd;
  return { start, end: before.length - tail, text: after.slice(start, after.length - tail) };
}
