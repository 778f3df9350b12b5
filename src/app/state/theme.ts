import { create } from "zustand";

export const THEMES = ["system", "light", "dark"] as const;
export type Theme = (typeof THEMES)[number];

const KEY = "twinschema.theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

function stored(): Theme {
  try {
    return THEMES.find((theme) => theme === localStorage.getItem(KEY)) ?? "system";
  } catch {
    return "system";
  }
}

function show(theme: Theme) {
  const isDark = theme === "system" ? systemIsDark.matches : theme === "dark";
  document.documentElement.dataset.theme = isDark ? "dark" : "light";
  return { theme, isDark };
}

export const useTheme = create(() => show(stored()));
systemIsDark.addEventListener("change", () => useTheme.setState(({ theme }) => show(theme)));

export function setTheme(theme: Theme): void {
  useTheme.setState(show(theme));
  try {
    localStorage.setItem(KEY, theme);
  } catch {
    // The choice then lasts for this visit.
  }
}
