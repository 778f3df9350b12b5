import { convert, converter, currentRequest, JOB_LIMIT, whileBusy } from "./engine.ts";
import { notify, notifyOf, warn } from "./notices.ts";
import { replaceSide } from "./replacing.ts";
import { conversionOf, useStore } from "./store.ts";
import { blankSide, toTab } from "./workspace.ts";

export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Plain HTTP has no clipboard API, but the old command still works there.
    const supply = (event: ClipboardEvent) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
      event.stopPropagation();
    };
    document.addEventListener("copy", supply, { capture: true });
    const isCopied = document.execCommand("copy");
    document.removeEventListener("copy", supply, { capture: true });
    if (!isCopied) warn("The browser did not allow copying.");
    return isCopied;
  }
}

export async function copyAndSay(text: string, what: string): Promise<void> {
  if (await copyText(text)) notify({ text: `Copied ${what}.` });
}

/** Waits for the conversion, so that a click straight after a keystroke gets the new output. */
async function latest() {
  await convert();
  const conversion = conversionOf(useStore.getState());
  return conversion?.good?.shown && { ...conversion.good.shown, isStale: conversion.isStale };
}

export async function copyOutput(): Promise<void> {
  const shown = await latest();
  if (shown)
    await copyAndSay(
      shown.text,
      shown.isStale ? `the last good ${shown.name}, which is out of date` : shown.name,
    );
}

function save(name: string, content: BlobPart): void {
  const url = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

const baseName = (path: string) => path.slice(path.lastIndexOf("/") + 1);

export async function downloadOutput(): Promise<void> {
  const shown = await latest();
  if (shown) save(baseName(shown.name), shown.text);
}

export async function downloadAll(): Promise<void> {
  const { value, diagnostics } = await whileBusy("Packing", (progress) =>
    converter.run("zip", currentRequest(), JOB_LIMIT, progress),
  );
  notifyOf(diagnostics);
  if (value) save("schemas.zip", new Uint8Array(value));
}

export async function sendOutputBack(): Promise<void> {
  const shown = await latest();
  const { direction, sides } = useStore.getState();
  const other = direction === "to-schema" ? "to-proto" : "to-schema";
  if (shown)
    replaceSide(other, {
      ...blankSide(other),
      options: sides[other].options,
      files: [toTab({ path: baseName(shown.name), text: shown.text })],
    });
}
