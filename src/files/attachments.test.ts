import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { isBundle, packBundle, unpackBundle } from './bundle.js';
import { decodeLink, encodeLink, encodeLinkWith } from './link.js';

const TEXT = 'domain mesh "a.msh"\n';
const FILES = new Map([['a.msh', Uint8Array.of(36, 0, 255, 10)]]);
const FROZEN_LINK = 'v2.MzKwSsnPTczMU8hNLc5QUErUyy3OUOIytQIzTKxUGP5zAQA.a4f88cf4';
const FROZEN_BUNDLE =
  'UEsDBBQAAAAIAJgzlV0Z8+V9BgAAAAQAAAAFAAAAYS5tc2hTYfjPBQBQSwMEFAAAAAgAmDOVXSMtj0wWAAAAFAAAAAsAAABwcm9ibGVtLnBkZUvJz03MzFPITS3OUFBK1MstzlDiAgBQSwECFAAUAAAACACYM5VdGfPlfQYAAAAEAAAABQAAAAAAAAAAAAAAAAAAAAAAYS5tc2hQSwECFAAUAAAACACYM5VdIy2PTBYAAAAUAAAACwAAAAAAAAAAAAAAAAApAAAAcHJvYmxlbS5wZGVQSwUGAAAAAAIAAgBsAAAAaAAAAAAA';
const bytesOf = (text) => new TextEncoder().encode(text);

test('a link of version 2 and a saved archive still open', () => {
  expect(decodeLink(FROZEN_LINK)).toEqual({ kind: 'problem', text: TEXT, files: FILES });
  expect(unpackBundle(Uint8Array.from(Buffer.from(FROZEN_BUNDLE, 'base64')))).toEqual({
    kind: 'problem',
    source: bytesOf(TEXT),
    files: FILES,
  });
});

test('links and archives give back any files', () => {
  const name = fc.stringMatching(/^[a-zäπ0-9 _-]{1,12}\.msh$/);
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary' }),
      fc.array(fc.tuple(name, fc.uint8Array()), { minLength: 1, maxLength: 3 }),
      (text, list) => {
        const files = new Map(list);
        expect(decodeLink(encodeLinkWith(text, files))).toEqual({ kind: 'problem', text, files });
        expect(unpackBundle(packBundle(text, files))).toEqual({ kind: 'problem', source: bytesOf(text), files });
      },
    ),
    { seed: 2, numRuns: 50 },
  );
});

test('a link takes files only while they fit, and stays version 1 without any', () => {
  expect(encodeLinkWith(TEXT, new Map([['a.msh', new Uint8Array(3e6)]]))).toBeUndefined();
  expect(encodeLinkWith(TEXT, new Map())).toBe(encodeLink(TEXT));
});

test('a zipped folder opens', () => {
  const archive = zipSync({
    'wing/flow.pde': bytesOf(TEXT),
    'wing/a.msh': FILES.get('a.msh'),
    '__MACOSX/wing/._flow.pde': bytesOf(''),
  });
  expect([isBundle(archive), isBundle(bytesOf(TEXT))]).toEqual([true, false]);
  expect(unpackBundle(archive)).toEqual({ kind: 'problem', source: bytesOf(TEXT), files: FILES });
});

test.each([
  [() => packBundle(TEXT, FILES).subarray(0, 60), /cut off/],
  [() => zipSync({ 'a.msh': bytesOf('') }), /one \.pde file/],
  [() => zipSync({ 'a.pde': new Uint8Array(6e7) }, { level: 1 }), /more than 52 MB/],
])('a bad archive is refused with its cause', (archive, words) => {
  expect(unpackBundle(archive()).message).toMatch(words);
});
