// `npm test` runs every check; `npm test -- lint unit` runs those named.
import { browserVariables } from './browser.js';
import { build, execute, fail, install, tool } from './steps.js';

/** @type {Record<string, () => unknown>} */
const CHECKS = {
  lint: () => tool('oxlint', ['--type-aware', '--deny-warnings']),
  format: () => tool('prettier', ['--check', '.']),
  types: () => tool('typescript', ['--noEmit']),
  imports: () => execute(process.execPath, ['bin/tasks/check-imports.js']),
  build,
  unit: () => tool('vitest', ['run']),
  browser: async () => tool('@playwright/test', ['test'], { env: { ...process.env, ...(await browserVariables()) } }),
};

const all = Object.keys(CHECKS);
const named = process.argv.slice(2);
const unknown = named.find((name) => !all.includes(name));
if (unknown !== undefined) fail(`There is no check "${unknown}". The checks are ${all.join(', ')}.`);

install();
for (const name of named.length > 0 ? named : all) {
  console.log(`\n== ${name}`);
  const start = performance.now();
  await CHECKS[name]();
  console.log(`== ${name} passed in ${((performance.now() - start) / 1000).toFixed(1)} s`);
}
