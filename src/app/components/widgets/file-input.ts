import { type Picked, pickedFrom } from "../../state/opening.ts";

/** Opens the browser's own chooser, and calls `use` unless it is cancelled. */
export function chooseFiles(kind: "one" | "several" | "folder", use: (picked: Picked[]) => void): void {
  const input = Object.assign(document.createElement("input"), {
    type: "file",
    multiple: kind === "several",
    webkitdirectory: kind === "folder",
  });
  input.addEventListener("change", () => use(pickedFrom(input.files)));
  input.click();
}
