/** Encodes by looking each character up among all one- and two-byte sequences, since Node has only decoders. */
export function encode(text, label) {
  const decoder = new TextDecoder(label);
  const table = new Map();
  for (let first = 0; first < 256; first++) {
    table.set(decoder.decode(Uint8Array.of(first)), [first]);
    for (let second = 0x40; first > 0x80 && second < 0xff; second++)
      table.set(decoder.decode(Uint8Array.of(first, second)), [first, second]);
  }
  return Buffer.from(
    [...text].flatMap((letter) => (letter < "\x80" ? letter.charCodeAt(0) : table.get(letter))),
  );
}

export const protoWith = (comment, name = "M") =>
  `syntax = "proto3";\n// ${comment}\nmessage ${name} {\n  string s = 1;\n}\n`;
