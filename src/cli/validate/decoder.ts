import { TextDecoder } from "node:util";

/** JSON starts with an ASCII character, so its first two bytes show UTF-16 even without a mark. */
export function unicodeFormOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

/** Decodes bytes as they arrive. `onInvalid` is called for the first that the encoding does not have. */
export async function* decodeChunks(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string,
  onInvalid: () => void,
): AsyncGenerator<string> {
  const lenient = new TextDecoder(encoding);
  // The replacement character alone proves nothing, since a sound file can have it too.
  let strict: TextDecoder | undefined = new TextDecoder(encoding, { fatal: true });
  const decode = (chunk?: Uint8Array) => {
    const options = { stream: chunk !== undefined };
    try {
      strict?.decode(chunk, options);
    } catch {
      strict = undefined;
      onInvalid();
    }
    return lenient.decode(chunk, options);
  };
  for await (const chunk of chunks) yield decode(chunk);
  yield decode();
}
