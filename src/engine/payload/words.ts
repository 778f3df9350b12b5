/** Small pieces of the sentences about payloads. */

export function listOf(items: readonly string[], joiner: string): string {
  const shown = items.length > 8 ? [...items.slice(0, 7), `${items.length - 7} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${joiner} ${shown.at(-1)}` : (shown[0] ?? "");
}

export function show(value: unknown): string {
  const text = JSON.stringify(value) ?? "";
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : `${error}`);
