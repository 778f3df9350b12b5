import type { OpenFile } from "./api.ts";

/** Remembers the last result alone, which is all that typing and toggling need. */
export function lastResult<T>(): (key: readonly unknown[], make: () => T) => T {
  let last: { key: readonly unknown[]; value: T } | undefined;
  return (key, make) => {
    if (last?.key.length !== key.length || last.key.some((part, index) => part !== key[index])) {
      // Lets go of a large result before making the next.
      last = undefined;
      last = { key, value: make() };
    }
    return last.value;
  };
}

export const keyOf = (files: readonly OpenFile[]) => files.flatMap(({ path, text }) => [path, text]);
