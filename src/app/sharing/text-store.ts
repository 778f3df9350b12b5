/**
 * Keeps long texts in local storage in pieces, each under a name made from its content. Drafts that differ
 * a little then share nearly all their room, so storage grows with the work and not with the visits.
 */

export const PIECE_PREFIX = "twinschema.text.";
const [SHORTEST, LONGEST] = [1024, 32_768];

/** The ends of the pieces go by the nearby characters alone, so an edit moves none but its own. */
function* piecesOf(text: string): Generator<string> {
  let [start, rolling] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    rolling = ((rolling << 1) + Math.imul(code, 0x9e3779b1)) | 0;
    const isHalfOfPair = code >= 0xd800 && code < 0xdc00;
    if (isHalfOfPair || at - start < SHORTEST || (rolling >>> 20 !== 0 && at - start < LONGEST)) continue;
    yield text.slice(start, at + 1);
    start = at + 1;
  }
  if (start < text.length) yield text.slice(start);
}

function nameOf(piece: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < piece.length; at++) hash = Math.imul(hash ^ piece.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** Returns the names of the text's pieces. Throws when storage is full. */
export function storeText(text: string): string[] {
  return Array.from(piecesOf(text), (piece) => {
    for (let name = nameOf(piece); ; name += "+") {
      const stored = localStorage.getItem(PIECE_PREFIX + name);
      if (stored === null) localStorage.setItem(PIECE_PREFIX + name, piece);
      if (stored === null || stored === piece) return name;
    }
  });
}

/** Throws if a piece is gone. */
export function loadText(names: readonly unknown[]): string {
  const pieces = names.map((name) => localStorage.getItem(`${PIECE_PREFIX}${name}`));
  if (pieces.includes(null)) throw new Error("A piece of this text is missing.");
  return pieces.join("");
}

export function removeAllBut(used: ReadonlySet<unknown>): void {
  for (const key of Object.keys(localStorage))
    if (key.startsWith(PIECE_PREFIX) && !used.has(key.slice(PIECE_PREFIX.length)))
      localStorage.removeItem(key);
}
