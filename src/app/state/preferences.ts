import { create } from "zustand";
import { asRecord } from "../sharing/format.ts";

/** The share of a group's room that each of its panels has, by their ids. */
export type Shares = Record<string, number>;

/** How the page is arranged. It belongs to the browser, and is no part of a draft or a link. */
interface Preferences {
  /** Where the window has room for the sidebar beside the editors. */
  isSidebarOpen: boolean;
  wrapsLines: boolean;
  dividers: Record<string, Shares | undefined>;
}

const KEY = "twinschema.layout";

function stored(): Record<string, unknown> {
  try {
    return asRecord(JSON.parse(localStorage.getItem(KEY) ?? "{}"));
  } catch {
    return {};
  }
}

function read({ isSidebarOpen, wrapsLines, dividers }: Record<string, unknown>): Preferences {
  const sharesIn = (value: unknown): Shares =>
    Object.fromEntries(Object.entries(asRecord(value)).map(([id, share]) => [id, Number(share) || 50]));
  return {
    isSidebarOpen: isSidebarOpen !== false,
    wrapsLines: wrapsLines !== false,
    dividers: Object.fromEntries(
      Object.entries(asRecord(dividers)).map(([name, shares]) => [name, sharesIn(shares)]),
    ),
  };
}

export const usePreferences = create(() => read(stored()));

usePreferences.subscribe((preferences) => {
  try {
    localStorage.setItem(KEY, JSON.stringify(preferences));
  } catch {
    // They then last for this visit.
  }
});
