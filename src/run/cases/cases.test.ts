import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeText } from '../../language/index.js';
import { solve } from '../index.js';
import { brokenClaims, withoutClaims } from './claims.js';

const folder = import.meta.dirname;
const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.pde'));

const meshes = { get: (name) => readFileSync(join(folder, 'plane-meshes', name)) };
const faultsOf = async (text) => brokenClaims(text, await solve(withoutClaims(text), { files: meshes }));

test.each(files.sort((a, b) => a.localeCompare(b)))('%s', async (name) => {
  expect(await faultsOf(decodeText(readFileSync(join(folder, name))))).toEqual([]);
});

test('mistakes: brackets 20,000 deep', async () => {
  const text = `x in [0, 1]
t in [0, 0.5]
u_t = ${'('.repeat(20_000)}u_xx${')'.repeat(20_000)}
u = sin(pi*x) at t = 0
u = 0 on boundary
#> status invalid line 3 mentions nest|deep|limit`;
  expect(await faultsOf(text)).toEqual([]);
});
