// Part of the service worker. When one tab takes an update, the others still run the earlier version and
// load its chunks on demand. The host no longer has those, so they are kept until no such tab is left.
const EARLIER = `twinschema-earlier-${self.registration.scope}`;
const isAsset = ({ url }) => url.startsWith(`${self.registration.scope}assets/`);

async function keepAssets() {
  if (!self.registration.active) return;
  const earlier = await caches.open(EARLIER);
  for (const name of (await caches.keys()).filter((other) => other !== EARLIER)) {
    const cache = await caches.open(name);
    for (const request of (await cache.keys()).filter(isAsset))
      await earlier.put(request, await cache.match(request));
  }
}

/** A page that has just loaded runs this version, so if it is the only one, none needs an earlier one. */
async function dropAssets() {
  const { installing, waiting } = self.registration;
  const pages = await self.clients.matchAll({ type: "window" });
  if (pages.length === 1 && !installing && !waiting) await caches.delete(EARLIER);
}

self.addEventListener("install", (event) => event.waitUntil(keepAssets()));
self.addEventListener(
  "message",
  (event) => event.data?.type === "PAGE_LOADED" && event.waitUntil(dropAssets()),
);
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (isAsset(request))
    event.respondWith(caches.match(request, { ignoreVary: true }).then((kept) => kept ?? fetch(request)));
});
