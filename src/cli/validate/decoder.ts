import { isAscii, isUtf8 } from "node:buffer";
import { type Diagnostic, decodeAs, encodingOf, LIMITS } from "../../engine/index.ts";
import { chosenEncoding, guessEncoding } from "../decoding.ts";

type Say = (severity: Diagnostic["severity"], message: string) => void;

const UTF8 = "utf-8";
/** In UTF-8 and the code pages, no byte up to the quote is part of a longer character. */
const QUOTE = 0x22;

/** JSON starts with an ASCII character, so its first two bytes show UTF-16 even without a mark. */
export function unicodeFormOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : UTF8;
}

/** Decodes bytes as they arrive, and says once what it guesses and once that some are invalid. */
export function decodeChunks(
  chunks: AsyncIterable<Uint8Array>,
  form: string,
  say: Say,
): AsyncGenerator<string> {
  if (form !== UTF8) return decodeWithState(chunks, form, say);
  const chosen = chosenEncoding();
  const isEscaped = chosen !== undefined && encodingOf(chosen) === "iso-2022-jp";
  return isEscaped ? decodeWithState(chunks, chosen, say) : decodePieces(wholeCharacters(chunks), say);
}

const invalidIn = (encoding: string) =>
  `This file is read as ${encoding.toUpperCase()}, and has invalid bytes, which are read as \ufffd. --encoding names another encoding.`;

/** The first piece that is not ASCII settles the encoding. */
async function* decodePieces(pieces: AsyncIterable<Buffer>, say: Say): AsyncGenerator<string> {
  let encoding: string | undefined;
  let [isFirst, isSound] = [true, true];
  for await (const piece of pieces) {
    encoding ??= isAscii(piece) ? undefined : settleEncoding(piece, say);
    const codePage = encoding === UTF8 ? undefined : encoding;
    const text = codePage ? decodeAs(codePage, piece) : piece.toString();
    // In UTF-8 the replacement character proves nothing, since a sound file can have it too.
    if (isSound && (codePage ? text.includes("\ufffd") : !isUtf8(piece))) {
      isSound = false;
      say("warning", invalidIn(encoding ?? UTF8));
    }
    yield isFirst ? text.replace(/^\ufeff/, "") : text;
    isFirst = false;
  }
}

function settleEncoding(piece: Uint8Array, say: Say): string {
  if (isUtf8(piece)) return UTF8;
  const chosen = chosenEncoding();
  if (chosen !== undefined) return encodingOf(chosen) ?? UTF8;
  const guess = guessEncoding(piece);
  if (guess)
    say(
      "note",
      `This file is not UTF-8, so it is read as ${guess}. --encoding NAME chooses another encoding.`,
    );
  return guess ?? UTF8;
}

async function* wholeCharacters(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  for await (const chunk of chunks) {
    // A string past the limit is refused wherever it is cut.
    const cut =
      heldBytes > LIMITS.sourceBytes ? chunk.length : chunk.findLastIndex((byte) => byte <= QUOTE) + 1;
    if (cut > 0) {
      yield Buffer.concat([...held, chunk.subarray(0, cut)]);
      [held, heldBytes] = [[], 0];
    }
    held.push(chunk.subarray(cut));
    heldBytes += chunk.length - cut;
  }
  yield Buffer.concat(held);
}

/** For the encodings in which what a byte means depends on those before it. */
async function* decodeWithState(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string,
  say: Say,
): AsyncGenerator<string> {
  const lenient = new TextDecoder(encoding);
  let strict: TextDecoder | undefined = new TextDecoder(encoding, { fatal: true });
  const decode = (chunk?: Uint8Array) => {
    const options = { stream: chunk !== undefined };
    try {
      strict?.decode(chunk, options);
    } catch {
      strict = undefined;
      say("warning", invalidIn(encoding));
    }
    return lenient.decode(chunk, options);
  };
  for await (const chunk of chunks) yield decode(chunk);
  yield decode();
}
