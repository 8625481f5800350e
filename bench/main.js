// `npm run bench` runs every file of suites/; `npm run bench -- burgers` runs those named.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { buildNode, fail, install } from '../bin/tasks/steps.js';

const suites = readdirSync(new URL('suites', import.meta.url))
  .filter((file) => file.endsWith('.js'))
  .map((file) => file.slice(0, -'.js'.length));
const named = process.argv.slice(2);
const unknown = named.find((name) => !suites.includes(name));
if (unknown !== undefined) fail(`There is no suite "${unknown}". The suites are ${suites.join(', ')}.`);

install();
buildNode();
console.log(`Node ${process.versions.node} on ${cpus()[0]?.model ?? process.arch}`);
for (const name of named.length > 0 ? named : suites) {
  const { default: suite } = await import(`./suites/${name}.js`);
  await suite();
}
