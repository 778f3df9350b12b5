import type { Diagnostic } from "../../engine/diagnostic.ts";
import { type Notice, useStore } from "./store.ts";

const MOST_NOTICES = 3;
let lastId = 0;

/** A warning stays until it is dismissed. */
export function notify(notice: Omit<Notice, "id">): void {
  const id = ++lastId;
  useStore.setState(({ notices }) => ({
    notices: [...notices.filter(({ text }) => text !== notice.text), { ...notice, id }].slice(-MOST_NOTICES),
  }));
  if (!notice.isWarning && !notice.stays) setTimeout(() => dismiss(id), notice.action ? 15_000 : 4000);
}

export function warn(text: string): void {
  notify({ text, isWarning: true });
}

export function dismiss(id: number): void {
  useStore.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

export function reword(id: number, text: string): void {
  useStore.setState(({ notices }) => ({
    notices: notices.map((notice) => (notice.id === id ? { ...notice, text } : notice)),
  }));
}

export function summaryOf([first, ...rest]: readonly Diagnostic[]): string {
  if (!first) return "";
  return `${first.file ? `${first.file}: ` : ""}${first.message}${rest.length > 0 ? ` (and ${rest.length} more)` : ""}`;
}

export function notifyOf(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) warn(summaryOf(diagnostics));
}
