import { didYouMean, nearest } from "./suggest.ts";

export function listOf(items: readonly string[], joiner: string): string {
  const shown = items.length > 8 ? [...items.slice(0, 7), `${items.length - 7} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${joiner} ${shown.at(-1)}` : (shown[0] ?? "");
}

export function show(value: unknown): string {
  const text = JSON.stringify(value) ?? "";
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : `${error}`);

export const plural = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Another spelling of a key, or else a near miss. */
export function likelyKey(key: string, known: readonly string[]): string | undefined {
  const bare = (text: string) => text.replace(/[_-]/g, "").toLowerCase();
  return known.find((candidate) => bare(candidate) === bare(key)) ?? nearest(key, known);
}

/** The enum value that a string is a near miss of, or the end of. */
export function likelyValue(value: unknown, names: readonly string[]): string | undefined {
  if (typeof value !== "string") return undefined;
  return nearest(value, names) ?? names.find((name) => name.endsWith(`_${value.toUpperCase()}`));
}

/** The suggestion comes first, since a long list would bury it. */
export function expectedOneOf(choices: readonly string[], suggestion: string | undefined): string {
  return `${didYouMean(suggestion)} Expected ${listOf(choices, "or")}.`.trimStart();
}
