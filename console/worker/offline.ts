/** The service worker. It keeps the console's own files, so that it opens with no network. It never sees the API. */

declare const BUILD: string;
declare const FILES: string[];

const worker = self as unknown as ServiceWorkerGlobalScope;
const PATIENCE_MS = 2000;

worker.addEventListener("install", (event) => {
  event.waitUntil(caches.open(BUILD).then((cache) => cache.addAll(FILES).then(() => worker.skipWaiting())));
});

worker.addEventListener("activate", (event) => {
  event.waitUntil(dropOldBuilds().then(() => worker.clients.claim()));
});

worker.addEventListener("fetch", (event) => {
  const url = new URL(event.request.url);
  if (url.origin !== location.origin || event.request.method !== "GET") return;
  if (url.pathname === "/") event.respondWith(page());
  else if (url.pathname.startsWith("/assets/") || FILES.includes(url.pathname)) event.respondWith(file(event.request));
});

/** The build before this one stays, because a screen that is still open may yet ask for its map or scanner. */
async function dropOldBuilds(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name !== BUILD).slice(0, -1);
  await Promise.all(older.map((name) => caches.delete(name)));
}

/** The center's copy comes first: its security policy names the region's centers and tile server, which can change. */
async function page(): Promise<Response> {
  const cache = await caches.open(BUILD);
  const kept = await cache.match("/", { ignoreVary: true });
  const fresh = await fetch("/", { signal: kept ? AbortSignal.timeout(PATIENCE_MS) : null }).catch(() => undefined);
  if (!fresh?.ok) return kept ?? fresh ?? Response.error();
  if ((await fresh.clone().text()) === (await kept?.text())) await cache.put("/", fresh.clone());
  return fresh;
}

async function file(request: Request): Promise<Response> {
  const own = await caches.match(request, { cacheName: BUILD, ignoreVary: true });
  return own ?? (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}
