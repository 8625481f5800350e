/** The service worker that keeps the whole site in the browser. The build writes it; see vite.config.ts. */
import { notify } from './Notices.js';

/** A lecture-room computer may leave the page open for weeks. */
const CHECK_EVERY_MS = 3600 * 1000;

function offerReload(message: string, perform: () => void): void {
  notify({
    topic: 'update',
    tone: 'plain',
    message: `${message} Your text is kept.`,
    action: { label: 'Reload', perform },
  });
}

async function keepSite(workers: ServiceWorkerContainer): Promise<void> {
  let controlled = workers.controller !== null;
  let asked = false;
  workers.addEventListener('controllerchange', () => {
    if (asked) location.reload();
    else if (controlled) offerReload('Fluxion was updated in another tab.', () => location.reload());
    controlled = true;
  });

  await workers.register('sw.js');
  const registration = await workers.ready;
  // A new version waits for the user's word, since this page may yet need files of the old one.
  const offerUpdate = (): void => {
    if (!registration.waiting) return;
    offerReload('A new version of Fluxion is ready.', () => {
      asked = true;
      registration.waiting?.postMessage({ type: 'SKIP_WAITING' });
      // A page that came past the worker, by a forced reload, is told of no change.
      if (!workers.controller) location.reload();
    });
  };
  const watch = (): void => registration.installing?.addEventListener('statechange', offerUpdate);
  registration.addEventListener('updatefound', watch);
  watch();
  offerUpdate();
  setInterval(() => void registration.update().catch(() => undefined), CHECK_EVERY_MS);
}

export function startOffline(): void {
  // Without https, or with storage blocked, the page works as long as there is a connection.
  if (import.meta.env.PROD && 'serviceWorker' in navigator)
    (async () => keepSite(navigator.serviceWorker))().catch(() => undefined);
}
