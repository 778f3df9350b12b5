import { notify, warn } from "../state/notices.ts";
import { saveDraft } from "./drafts.ts";

/** Registers the service worker. A new version waits until the user asks for it, and then reloads this tab alone. */
export async function workOffline(): Promise<void> {
  if (!import.meta.env.PROD) return;
  const registration = await register();
  if (!registration) return;
  const { serviceWorker } = navigator;
  let isAskedFor = false;
  const run = () => {
    if (!saveDraft())
      return warn("This work could not be saved, so a reload would lose it. Share or download it first.");
    isAskedFor = true;
    // With none waiting, another tab has taken the update already.
    if (registration.waiting) registration.waiting.postMessage({ type: "SKIP_WAITING" });
    else location.reload();
  };
  const offer = () =>
    notify({ text: "A new version of Twinschema is ready.", action: { label: "Reload", run }, stays: true });
  const offerIfWaiting = (worker: ServiceWorker | null) =>
    worker?.state === "installed" && serviceWorker.controller && offer();
  offerIfWaiting(registration.waiting);
  registration.addEventListener("updatefound", () => {
    const { installing } = registration;
    installing?.addEventListener("statechange", () => offerIfWaiting(installing));
  });
  let hasController = serviceWorker.controller !== null;
  serviceWorker.addEventListener("controllerchange", () => {
    if (isAskedFor) location.reload();
    else if (hasController) offer();
    hasController = true;
  });
  serviceWorker.controller?.postMessage({ type: "PAGE_LOADED" });
}

async function register(): Promise<ServiceWorkerRegistration | undefined> {
  try {
    return await navigator.serviceWorker.register("./sw.js");
  } catch {
    // Plain HTTP and some private modes have no service workers; the page then works online only.
    return undefined;
  }
}
