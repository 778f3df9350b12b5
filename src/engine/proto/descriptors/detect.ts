import { decodeText } from "../../text/decode.ts";

/** A FileDescriptorSet, as `protoc -o` and `buf build` write it: binary, or a JSON image. */
export interface DescriptorSet {
  path: string;
  bytes: Uint8Array;
}

export function isDescriptorSet(bytes: Uint8Array): boolean {
  return isBinarySet(bytes) || isJsonImage(bytes);
}

/** A mere list of .proto files starts alike, so a key that only descriptors have is needed too. */
export function isJsonImage(bytes: Uint8Array): boolean {
  const textOf = (part: Uint8Array) => decodeText("", part).value ?? "";
  if (!/^\s*\{\s*"file"\s*:\s*\[\s*\{/.test(textOf(bytes.subarray(0, 128)))) return false;
  const text = textOf(bytes);
  return (
    /"name"\s*:\s*"[^"\n]+\.proto"/.test(text) && /"(buf_?extension|(message|enum)_?type)"\s*:/i.test(text)
  );
}

/** Such a file starts with its first file's record, which starts with that file's name. */
function isBinarySet(bytes: Uint8Array): boolean {
  let at = 0;
  const lengthOfFieldOne = () => {
    if (bytes[at++] !== 0x0a) return 0;
    let length = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      const byte = bytes[at++] ?? 0;
      length += (byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) break;
    }
    return length;
  };
  const [record, name] = [lengthOfFieldOne(), lengthOfFieldOne()];
  return (
    name > 0 &&
    record > name &&
    /^[^\n"]+\.proto$/i.test(new TextDecoder().decode(bytes.subarray(at, at + name)))
  );
}
