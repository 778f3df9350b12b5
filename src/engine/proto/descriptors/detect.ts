/** A binary FileDescriptorSet, as `protoc -o` and `buf build` write it. */
export interface DescriptorSet {
  path: string;
  bytes: Uint8Array;
}

/** Such a file starts with its first file's record, which starts with that file's name. */
export function isDescriptorSet(bytes: Uint8Array): boolean {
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
