import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parentPort } from 'node:worker_threads';
import { dist } from '../../bin/tasks/steps.js';

/** @type {typeof import('../../src/index.js')} */
const { solve } = await import(pathToFileURL(join(dist, 'node/index.js')).href);

// oxlint-disable unicorn/require-post-message-target-origin -- a thread's port has no origin
parentPort?.on('message', (/** @type {string} */ text) => {
  solve(text).then(
    (result) => parentPort?.postMessage({ result }),
    (/** @type {Error} */ fault) => parentPort?.postMessage({ fault: fault.stack }),
  );
});
