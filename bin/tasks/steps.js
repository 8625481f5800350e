// What `npm start`, `npm test` and the other tasks share. It runs before anything is installed, so it uses Node alone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = resolve(fileURLToPath(new URL('../..', import.meta.url)));
export const dist = resolve(root, process.env.FLUXION_DIST || 'dist');

/** @typedef {import('node:child_process').SpawnSyncOptions} Options */

/** @param {string} message @returns {never} */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** @param {...string} path */
const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

/**
 * Runs a program in the project's root, and ends this process if it fails.
 * @param {string} program @param {string[]} args @param {Options} [options]
 * @returns {string} What it printed, if `options` pipe that.
 */
export function execute(program, args, options = {}) {
  const { status, error, stdout } = spawnSync(program, args, { cwd: root, stdio: 'inherit', ...options });
  const printed = String(stdout ?? '');
  if (status !== 0) fail(`${printed}Failed: ${[program, ...args].join(' ')}${error ? ` (${error.message})` : ''}`);
  return printed;
}

/** @param {string[]} args @param {Options} [options] */
export function npm(args, options) {
  // Through its script, since on Windows `npm` is a batch file that only a shell can start.
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js')
    ? execute(process.execPath, [script, ...args], options)
    : execute('npm', args, options);
}

/**
 * Runs the command of an installed package.
 * @param {string} name @param {string[]} args @param {Options} [options]
 */
export function tool(name, args, options) {
  const { bin } = readJson('node_modules', name, 'package.json');
  const script = typeof bin === 'string' ? bin : Object.values(bin)[0];
  return execute(process.execPath, [join(root, 'node_modules', name, script), ...args], options);
}

/** Installs the locked dependencies, unless they are there. */
export function install() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19))
    fail(`Fluxion needs Node 20.19 or later; this is ${process.version}.`);

  const { dependencies, devDependencies } = readJson('package.json');
  const { packages } = readJson('package-lock.json');
  /** @param {string} name */
  const isCurrent = (name) =>
    existsSync(join(root, 'node_modules', name, 'package.json')) &&
    readJson('node_modules', name, 'package.json').version === packages[`node_modules/${name}`]?.version;
  // npm writes this file last, so an interrupted installation has none.
  const finished = existsSync(join(root, 'node_modules', '.package-lock.json'));
  if (finished && Object.keys({ ...dependencies, ...devDependencies }).every(isCurrent)) return;

  console.error('Installing dependencies...');
  // Under `npm pack` or `npm install --global`, this npm inherits their flags, and standard output is theirs.
  const flags = ['--include=dev', '--global=false', '--dry-run=false', '--ignore-scripts', '--no-audit', '--no-fund'];
  npm([finished ? 'install' : 'ci', ...flags], { stdio: ['inherit', 2, 2] });
}

/** Builds the command line and the library. */
export function buildNode() {
  tool('vite', ['build', '--mode', 'node', '--logLevel', 'warn']);
}

/** Builds all that the package ships. */
export function build() {
  console.error('Building...');
  buildNode();
  rmSync(join(dist, 'types'), { recursive: true, force: true });
  tool('typescript', ['--project', 'tsconfig.package.json', '--outDir', join(dist, 'types')]);
  // Vite follows NODE_ENV, and would otherwise ship React's development build from a shell that sets it.
  tool('vite', ['build', '--logLevel', 'warn'], { env: { ...process.env, NODE_ENV: 'production' } });
}
