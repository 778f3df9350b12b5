import { notify } from "../state/notices.ts";
import { saveDraft } from "./drafts.ts";

/** Registers the service worker. A new version waits until the user asks for it, and then reloads this tab alone. */
export async function workOffline(): Promise<void> {
  if (!import.meta.env.PROD) return;
  const registration = await register();
  const offer = (waiting: ServiceWorker | null | undefined) => {
    if (waiting?.state !== "installed" || !navigator.serviceWorker.controller) return;
    const run = () => {
      if (!saveDraft()) return;
      navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
      waiting.postMessage({ type: "SKIP_WAITING" });
    };
    notify({ text: "A new version of Twinschema is ready.", action: { label: "Reload", run } });
  };
  offer(registration?.waiting);
  registration?.addEventListener("updatefound", () => {
    const { installing } = registration;
    installing?.addEventListener("statechange", () => offer(installing));
  });
}

async function register(): Promise<ServiceWorkerRegistration | undefined> {
  try {
    return await navigator.serviceWorker.register("./sw.js");
  } catch {
    // Plain HTTP and some private modes have no service workers; the page then works online only.
    return undefined;
  }
}
