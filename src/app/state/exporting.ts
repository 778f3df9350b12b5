import type { SourceFile } from "../../engine/diagnostic.ts";
import type { Shown } from "../../worker/api.ts";
import { baseName } from "../words.ts";
import { convert, converter, currentRequest, isSettled, JOB_LIMIT, whileBusy } from "./engine.ts";
import { focusOn } from "./following.ts";
import { notify, notifyOf, warn } from "./notices.ts";
import { replaceSide } from "./replacing.ts";
import { conversionOf, useStore } from "./store.ts";
import { show } from "./view.ts";
import { toTab } from "./workspace.ts";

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

function shownNow() {
  const conversion = conversionOf(useStore.getState());
  return conversion?.good?.shown && { ...conversion.good.shown, isStale: conversion.isStale };
}

/** Waits for the conversion, so that a click straight after a keystroke gets the new output. */
async function latest() {
  await convert();
  return shownNow();
}

/** Safari lets a page write to the clipboard only during the click, but takes a promise of the text. */
export async function copyOutput(): Promise<void> {
  const isCopied = !isSettled() && (await copyPromised(latest().then((shown) => shown?.text)));
  const shown = isCopied || isSettled() ? shownNow() : await latest();
  if (shown && (isCopied || (await copyText(shown.text)))) sayTaken("Copied", shown);
}

/** Whoever takes an output away no longer sees the warnings beside it, so the ones that weaken it are repeated. */
function sayTaken(verb: string, { name, missing, isStale }: Shown & { isStale: boolean }): void {
  const taken = `${verb} ${isStale ? `the last good ${name}, which is out of date` : name}.`;
  const [first] = missing;
  if (first === undefined) notify({ text: taken });
  else {
    const others = missing.length > 1 ? ` and ${missing.length - 1} more were` : " was";
    const text = `${taken} "${first}"${others} not found, so the fields that need ${missing.length > 1 ? "them" : "it"} accept any value.`;
    notify({ text, isWarning: true, action: { label: "Show problems", run: () => show("problems") } });
  }
}

async function copyPromised(promised: Promise<string | undefined>): Promise<boolean> {
  try {
    const blob = promised.then((text) =>
      text === undefined ? Promise.reject() : new Blob([text], { type: "text/plain" }),
    );
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
    return true;
  } catch {
    return false;
  }
}

function save(name: string, content: BlobPart): void {
  const url = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export async function downloadOutput(): Promise<void> {
  const shown = await latest();
  if (!shown) return;
  save(baseName(shown.name), shown.text);
  if (shown.isStale || shown.missing.length > 0) sayTaken("Downloaded", shown);
}

export async function downloadAll(): Promise<void> {
  const { value, diagnostics } = await whileBusy("Packing", (progress) =>
    converter.run("zip", currentRequest(), JOB_LIMIT, progress),
  );
  notifyOf(diagnostics);
  if (value)
    save(useStore.getState().direction === "to-proto" ? "protos.zip" : "schemas.zip", new Uint8Array(value));
}

/** While the source is broken, the last good ones. */
export async function allOutputs(): Promise<SourceFile[]> {
  await convert();
  const request = conversionOf(useStore.getState())?.good?.request;
  return (request && (await converter.run("outputs", request, JOB_LIMIT)).value) ?? [];
}

export async function sendOutputBack(): Promise<void> {
  const shown = await latest();
  const { direction, sides } = useStore.getState();
  const other = direction === "to-schema" ? "to-proto" : "to-schema";
  if (!shown) return;
  const { payload, each } = sides[direction];
  const subject = conversionOf(useStore.getState())?.good?.subject;
  // A .proto needs the files that it imports.
  const all = shown.imported.length > 0 ? await allOutputs() : [];
  const others = all.filter(({ path }) => path !== shown.name);
  const files = [
    { path: all.length > 0 ? shown.name : baseName(shown.name), text: shown.text },
    ...others,
  ].map(toTab);
  // Only a bundle has no root, and its definitions go by their types' full names.
  const message = other === "to-proto" && !shown.source ? subject : undefined;
  replaceSide(other, { files, active: 0, options: sides[other].options, payload, each, message });
  if (other === "to-proto") return;
  // The .proto starts with the schema's root, and a chosen definition has a message of its own.
  const at = shown.text.indexOf(`\nmessage ${subject?.replace(/^([a-z]\w*\.)+/, "")} {`);
  focusOn((at < 0 ? shown.text.search(/\nmessage /) : at) + 1);
}
