import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { solve } from '../index.js';

const root = join(import.meta.dirname, '../..');
const scratch = mkdtempSync(join(tmpdir(), 'fluxion-cli-'));
const env = { ...process.env, FLUXION_DIST: join(scratch, 'dist') };

// u = exp(−k π² t) sin(π x)
const HEAT = `title Wärme
x in [0, 1]
t in [0, 0.1]
param k = 1
param a = 1
u_t = k*u_xx
u = a*sin(pi*x) at t = 0
u = 0 on boundary
report middle = u(0.5, t)
`;

const fluxion = (args, input) =>
  spawnSync(process.execPath, [join(root, 'bin/fluxion.js'), ...args], { cwd: scratch, env, input, encoding: 'utf8' });

beforeAll(() => {
  execFileSync(process.execPath, ['node_modules/vite/bin/vite.js', 'build', '--mode', 'node'], { cwd: root, env });
  writeFileSync(join(scratch, 'heat.pde'), HEAT);
  writeFileSync(join(scratch, 'long.pde'), '#'.repeat(600_000));
});
afterAll(() => rmSync(scratch, { recursive: true }));

test('--json prints what solve() resolves to, and --set reaches the parameters', async () => {
  const { status, stdout, stderr } = fluxion(['solve', 'heat.pde', '--json', '--set', 'k=2', '--set', 'a=-.5']);
  expect([status, stderr]).toEqual([0, '']);
  const printed = JSON.parse(stdout);
  expect(printed.outputs[0].reports.middle).toBeCloseTo(-0.5 * Math.exp(-0.2 * Math.PI ** 2), 3);
  const result = await solve(HEAT, { set: { k: 2, a: -0.5 } });
  expect(printed).toEqual({ ...result, stats: { ...result.stats, seconds: expect.any(Number) } });
});

test('a table comes of UTF-16 on standard input, with no progress off a terminal', () => {
  const { status, stdout, stderr } = fluxion(['solve', '-'], Buffer.from(`\ufeff${HEAT}`, 'utf16le'));
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^Wärme\n.*middle\n +0\.1 .* 0\.37\d+\n\nWithin the tolerance 1e-4/s);
});

test('a wrong text exits with 2, and shows the line', () => {
  const { status, stdout, stderr } = fluxion(['solve', '-'], HEAT.replace('k*u_xx', 'kappa*u_xx'));
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain('stdin:6:7: error:');
  expect(stderr).toContain('   6 | u_t = kappa*u_xx\n     |       ^^^^^\n');
});

test('a solve that gives up exits with 1, and keeps the outputs reached', () => {
  const blowUp = 'x in [0, 1]\nt in [0, 2]\nu_t = u_xx + u^2\nu = 1 at t = 0\nu_x = 0 on boundary\noutput t = 0.5';
  const { status, stdout } = fluxion(['solve', '-', '--json'], blowUp);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ status: 'failed', outputs: [{ t: 0.5 }] });
});

test.each([
  [['absent.pde'], 'no such file'],
  [['.'], 'folder'],
  [['long.pde'], '256 kB'],
  [[], 'file'],
  [['heat.pde', '--sett'], '--sett'],
  [['heat.pde', '--set', 'k=1,5'], 'one number'],
  [['heat.pde', '--set', 'k='], 'one number'],
  [['heat.pde', '--set', 'kappa=1'], 'kappa'],
])('solve %j is invalid, in one JSON object', (args, words) => {
  const { status, stdout } = fluxion(['solve', ...args, '--json']);
  expect(status).toBe(2);
  const diagnostics = [{ severity: 'error', message: expect.stringContaining(words) }];
  expect(JSON.parse(stdout)).toMatchObject({ status: 'invalid', method: null, outputs: [], diagnostics });
});

test('a long output arrives whole through a pipe', () => {
  const times = Array.from({ length: 800 }, (_, i) => (i + 1) / 8000);
  const { stdout } = fluxion(['solve', '-', '--json'], `${HEAT}output t = ${times.join(', ')}`);
  expect(stdout.length).toBeGreaterThan(1 << 16);
  expect(JSON.parse(stdout).outputs).toHaveLength(800);
});

test('--version and --help answer, and a wrong command exits with 2', () => {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  expect(fluxion(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(fluxion(['--help'])).toMatchObject({ status: 0, stdout: expect.stringMatching(/solve.*serve/s) });
  expect(fluxion(['slove'])).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean solve') });
  expect(fluxion(['serve', '--port', '70000'])).toMatchObject({ status: 2, stderr: expect.stringContaining('65535') });
});

test('exports and studies are written, and the problem is never written over', () => {
  writeFileSync(join(scratch, 'study.pde'), `${HEAT}output t = 0.05\nstepper crank-nicolson\nstudy convergence step\n`);
  const flags = ['--csv', 'u.csv', '--reports', 'r.csv', '--vtu', 'u.vtu', '--tables', 's.csv'];
  const { status, stdout } = fluxion(['solve', 'study.pde', ...flags]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/The observed order is 2\.0/);
  const linesOf = (name) => readFileSync(join(scratch, name), 'utf8').split(/\r?\n/);
  expect(['u.csv', 'r.csv', 's.csv'].map((name) => linesOf(name)[0])).toEqual([
    't,x,u',
    't,unknowns,estimate,middle',
    'dt,unknowns,steps,difference,order,middle,seconds',
  ]);
  expect(Number(linesOf('r.csv')[2].split(',')[3])).toBeCloseTo(Math.exp(-0.1 * Math.PI ** 2), 3);
  expect(linesOf('u.pvd')).toContain('<DataSet timestep="0.05" file="u-1.vtu"/>');

  for (const wrong of [
    ['--csv', 'heat.pde'],
    ['--vtu', 'nowhere/u.vtu'],
    ['--tables', 't.csv'],
  ])
    expect(fluxion(['solve', 'heat.pde', ...wrong]).status).toBe(2);
  expect(readFileSync(join(scratch, 'heat.pde'), 'utf8')).toBe(HEAT);
});
