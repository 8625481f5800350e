// Seeded and quick. For a long run: FLUXION_FUZZ=40 npx vitest run bench/trial/fuzz
import { deflateSync, inflateSync } from 'fflate';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packBundle, unpackBundle } from '../../src/files/bundle.js';
import { packCollection, unpackCollection } from '../../src/files/collection.js';
import { decodeLink, encodeLinkWith } from '../../src/files/link.js';
import { run } from '../../src/run/index.js';
import { Dice } from './dice.js';
import { mutatedBytes, mutatedText } from './mutate.js';

const TIMES = Number(process.env.FLUXION_FUZZ ?? 1);
const FIRST = Number(process.env.FLUXION_FUZZ_SEED ?? 0);
const OPTIONS = { timeout: 120_000 * TIMES };
const seeds = (count) => Array.from({ length: count * TIMES }, (_, k) => FIRST + k);

const cases = join(import.meta.dirname, '../../src/run/cases');
const inFolder = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .toSorted((a, b) => a.localeCompare(b))
    .map((name) => readFileSync(join(folder, name)));
// A first step on a large given mesh is slow, and finds nothing that a small one does not.
const texts = inFolder(cases, '.pde').map((bytes) => bytes.toString().replaceAll(/^(#|tol |mesh \d).*\n/gm, ''));
const bytesOf = (text) => new TextEncoder().encode(text);

const INTERNAL = /fault of its own|\[object|\bundefined[.,]? (?!or|for)|TypeError|RangeError/;
const EVENTS = 5;

/** What a user would be shown that is no message for users, in reading a text and taking its first steps. */
async function leaksFrom(text, files) {
  const shown = [];
  try {
    let count = 0;
    for await (const event of run(text, { files, frames: true })) {
      shown.push(...((event.review ?? event.result)?.diagnostics ?? []).map(({ message }) => message));
      if (++count > EVENTS || (event.frame && event.frame.t === null)) break;
    }
  } catch (thrown) {
    return [{ text, thrown: thrown.stack.split('\n').slice(0, 5).join('\n') }];
  }
  return shown.filter((message) => INTERNAL.test(message)).map((message) => ({ text, message }));
}

test('a damaged problem is solved or gets a message', OPTIONS, async () => {
  const leaks = [];
  for (const seed of seeds(250)) {
    const dice = new Dice(seed);
    leaks.push(...(await leaksFrom(mutatedText(dice, dice.pick(texts), texts))));
  }
  expect(leaks).toEqual([]);
});

test('a damaged mesh file is read or gets a message', OPTIONS, async () => {
  const meshes = inFolder(cases, '.msh').filter(({ length }) => length < 60_000);
  const leaks = [];
  for (const seed of seeds(80)) {
    const dice = new Dice(seed);
    const files = new Map([['m.msh', mutatedBytes(dice, dice.pick(meshes))]]);
    const text = 'domain mesh "m.msh"\nlap(u) = 1\nu = 0 on boundary\nmethod dg degree=1 adapt=off';
    leaks.push(...(await leaksFrom(text, files)).map((leak) => ({ ...leak, seed })));
  }
  expect(leaks).toEqual([]);
});

test('a damaged table is read or gets a message', OPTIONS, async () => {
  const tables = ['Run 1\nx;k\n0;1,5\n0,5;2\n1;"3,25"\n', 'x,y,k\n0,0,1\n1,0,2\n0,1,3\n1,1,4\n'].map(bytesOf);
  const leaks = [];
  for (const seed of seeds(100)) {
    const dice = new Dice(seed);
    const files = new Map([['k.csv', mutatedBytes(dice, dice.pick(tables))]]);
    leaks.push(
      ...(await leaksFrom(
        'x, y in [0, 1]\nlap(u) = table("k.csv")\nu = 0 on boundary\nmethod fd adapt=off\nmesh 3',
        files,
      )),
    );
  }
  expect(leaks).toEqual([]);
});

const FILES = new Map([['k.csv', bytesOf('0,1\n1,2\n')]]);

test('a link whose contents are damaged under a sound checksum opens or gets a message', OPTIONS, () => {
  const [version, data] = encodeLinkWith(texts[0], FILES, { at: 0.5, cards: { main: 'Surface' } }).split('.');
  const deflated = Buffer.from(data, 'base64url');
  const kinds = seeds(1500).map((seed) => {
    const dice = new Dice(seed);
    const bytes = dice.chance(0.3)
      ? mutatedBytes(dice, deflated)
      : deflateSync(mutatedBytes(dice, inflateSync(deflated)));
    const encoded = Buffer.from(bytes).toString('base64url');
    const sum = Buffer.from(encoded).reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
    return decodeLink(`${version}.${encoded}.${sum.toString(16).padStart(8, '0')}`).kind;
  });
  expect(new Set(kinds)).toEqual(new Set(['problem', 'broken']));
});

test.each([
  ['a saved problem', packBundle(texts[0], FILES), unpackBundle],
  [
    'an export of all problems',
    packCollection([{ name: 'Rod', text: texts[0], files: FILES, savedAt: 1 }], ({ name }) => name),
    unpackCollection,
  ],
])('damage to %s leaves it to open or get a message', OPTIONS, (_, packed, unpack) => {
  const kinds = seeds(1000).map((seed) => unpack(mutatedBytes(new Dice(seed), packed))?.kind);
  expect(kinds).toContain('broken');
  expect(new Set(kinds).size).toBeGreaterThan(1);
});
