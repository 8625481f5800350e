import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { importFaults } from './layers.js';
import { fail, root } from './steps.js';

const sources = ['src', 'workers']
  .flatMap((top) => readdirSync(join(root, top), { recursive: true, encoding: 'utf8' }).map((name) => join(top, name)))
  .map((path) => path.replaceAll(sep, '/'))
  .filter((path) => /\.[jt]sx?$/.test(path) && !/\.test\.[jt]sx?$/.test(path));

const faults = sources.flatMap((path) => importFaults(path, readFileSync(join(root, path), 'utf8')));
if (faults.length > 0) fail(faults.join('\n'));
console.log(`The imports of ${sources.length} files go the right way.`);
