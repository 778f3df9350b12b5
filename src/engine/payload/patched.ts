import type { Path } from "./finding.ts";

/** A new value for a path. Undefined removes the key. */
export type Patch = [path: Path, value: unknown];

/** A plain JSON value with changes. The original stays as it is, and shares all that they leave alone. */
export function patched(original: unknown, patches: readonly Patch[]): unknown {
  const top = { root: original };
  const copies = new Set<unknown>([top]);
  for (const [path, value] of patches) {
    let [container, key]: [object, string] = [top, "root"];
    for (const step of path) {
      const inner: unknown = Object.getOwnPropertyDescriptor(container, key)?.value;
      const own = copies.has(inner)
        ? Object(inner)
        : Array.isArray(inner)
          ? [...inner]
          : { ...Object(inner) };
      copies.add(own);
      put(container, key, own);
      [container, key] = [own, step];
    }
    if (value === undefined) Reflect.deleteProperty(container, key);
    else put(container, key, value);
  }
  return top.root;
}

/** Assignment would take `__proto__` for the prototype. */
function put(container: object, key: string, value: unknown): void {
  Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
}
