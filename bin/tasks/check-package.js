// Installs the last commit into empty projects, once from `npm pack` and once from a git URL, and uses it as a user would.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { execute, install, npm, root, tool } from './steps.js';

// u = exp(−k π² t) sin(π x). besselj(0, 0) is 1, and makes the library of Bessel functions load.
const HEAT = `x in [0, 1]
t in [0, 0.1]
param k = 1
u_t = k*u_xx
u = besselj(0, 0)*sin(pi*x) at t = 0
u = 0 on boundary
report middle = u(0.5, t)
`;
const MIDDLE_AT_K_2 = Math.exp(-0.2 * Math.PI ** 2);

const TYPED_USE = `import { solve, type SolveResult } from 'fluxion';
const result: SolveResult = await solve(${JSON.stringify(HEAT)}, { set: { k: 2 } });
type Exactly<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;
export const typed: Exactly<Awaited<ReturnType<typeof solve>>['status'], 'ok' | 'invalid' | 'failed'> = true;
console.log(JSON.stringify(result));
`;

/** @param {string} command */
async function checkServe(command) {
  const server = spawn(command, ['serve', '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const { value: line = '' } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    const address = /http:\S+/.exec(line)?.[0] ?? assert.fail('serve printed no address');
    const page = await (await fetch(address)).text();
    const script = /<script[^>]* src="([^"]+)"/.exec(page)?.[1] ?? assert.fail('the page has no script');
    assert.equal((await fetch(new URL(script, address), { method: 'HEAD' })).status, 200);
  } finally {
    server.kill();
  }
}

/** @param {string} cwd An empty project is made here. @param {string} source What `npm install` is given. */
async function checkInstalled(cwd, source) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  writeFileSync(join(cwd, 'heat.pde'), HEAT);
  writeFileSync(join(cwd, 'use.ts'), TYPED_USE);
  npm(['install', '--no-audit', '--no-fund', source], { cwd });

  /** @type {import('./steps.js').Options} */
  const piped = { cwd, stdio: ['ignore', 'pipe', 'inherit'] };
  const command = join(cwd, 'node_modules/.bin/fluxion');
  const printed = JSON.parse(execute(command, ['solve', 'heat.pde', '--set', 'k=2', '--json'], piped));
  assert.ok(Math.abs(printed.outputs[0].reports.middle - MIDDLE_AT_K_2) < 1e-3);

  tool('typescript', ['--strict', '--module', 'nodenext', '--target', 'es2022', 'use.ts'], { cwd });
  assert.deepEqual(JSON.parse(execute(process.execPath, ['use.js'], piped)).outputs, printed.outputs);

  await checkServe(command);
  console.log(`solve, serve and the typed import work when installed from ${source}`);
}

install();
delete process.env.FLUXION_DIST;
const scratch = mkdtempSync(join(tmpdir(), 'fluxion-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const clone = join(scratch, 'clone');
execute('git', ['clone', '--quiet', root, clone]);
npm(['pack', '--loglevel', 'warn', '--pack-destination', scratch], { cwd: clone });
const archive = readdirSync(scratch).find((name) => name.endsWith('.tgz')) ?? assert.fail('npm pack made no archive');

await checkInstalled(join(scratch, 'from-archive'), join(scratch, archive));
await checkInstalled(join(scratch, 'from-git'), `git+${pathToFileURL(root).href}`);
