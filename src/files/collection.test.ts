import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { packBundle } from './bundle.js';
import { isCollection, packCollection, unpackCollection } from './collection.js';

const PROBLEMS = [
  { text: 'u_t = ε*u_xx\n', name: 'Wärme', savedAt: 1797828000000, files: new Map() },
  { text: 'domain mesh "a.msh"\n', savedAt: 1797829000000, files: new Map([['a.msh', Uint8Array.of(36, 0, 255)]]) },
];
const FROZEN = Uint8Array.from(
  Buffer.from(
    'UEsDBBQAAAAIADs9lV3xtHPbnAAAACQBAAAVAAAAZmx1eGlvbi1wcm9ibGVtcy5qc29uq+ZSUCpLLSrOzM9TslIw1AFyC4ryk3JSc4uB/GguBQWgCgUFpeL80qLkVKCQkqFC+OElRbmp+lB1egUpqUpAfUBFeYm5YCUQBVDB4sSy1BTHEpDp5pbmFkYWBmAAkUzLzEkFWxQL5NaCxNCtM1IIzSvJLMlJTcFiIbrZlljNBvGgpIJSol5ucQZEO5CHZDpEAiwOcgyYqOUCUrUAUEsDBBQAAAgIADs9lV3NuHprEAAAAA4AAAAUAAAAMSBXw6RybWUvcHJvYmxlbS5wZGUrjS9RsFU4t1WrNL6iggsAUEsDBBQAAAAIADs9lV0jLY9MFgAAABQAAAAWAAAAMiBVbnRpdGxlZC9wcm9ibGVtLnBkZUvJz03MzFPITS3OUFBK1MstzlDiAgBQSwMEFAAAAAgAOz2VXaPYB+0FAAAAAwAAABAAAAAyIFVudGl0bGVkL2EubXNoU2H4DwBQSwECFAAUAAAACAA7PZVd8bRz25wAAAAkAQAAFQAAAAAAAAAAAAAAAAAAAAAAZmx1eGlvbi1wcm9ibGVtcy5qc29uUEsBAhQAFAAACAgAOz2VXc24emsQAAAADgAAABQAAAAAAAAAAAAAAAAAzwAAADEgV8Okcm1lL3Byb2JsZW0ucGRlUEsBAhQAFAAAAAgAOz2VXSMtj0wWAAAAFAAAABYAAAAAAAAAAAAAAAAAEQEAADIgVW50aXRsZWQvcHJvYmxlbS5wZGVQSwECFAAUAAAACAA7PZVdo9gH7QUAAAADAAAAEAAAAAAAAAAAAAAAAABbAQAAMiBVbnRpdGxlZC9hLm1zaFBLBQYAAAAABAAEAAcBAACOAQAAAAA=',
    'base64',
  ),
);
const labelOf = ({ name }) => name ?? 'Untitled';
const indexed = (index, more = {}) => zipSync({ 'fluxion-problems.json': strToU8(JSON.stringify(index)), ...more });

test('an export of version 1 still opens', () => {
  expect([isCollection(FROZEN), isCollection(packBundle('', new Map()))]).toEqual([true, false]);
  expect(unpackCollection(FROZEN)).toEqual({ kind: 'problems', problems: PROBLEMS });
});

test('any problems come back, and no name leads out of its folder', () => {
  const name = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('..', '../a', 'problem.pde', '__proto__', '/'));
  const files = fc.array(fc.tuple(name, fc.uint8Array()), { maxLength: 3 }).map((list) => new Map(list));
  const problem = fc.record({ text: fc.string({ unit: 'binary' }), name, savedAt: fc.nat(), files });
  fc.assert(
    fc.property(fc.array(problem, { maxLength: 3 }), (problems) => {
      const archive = packCollection(problems, labelOf);
      expect(unpackCollection(archive)).toEqual({ kind: 'problems', problems });
      for (const path of Object.keys(unzipSync(archive)).slice(1)) expect(path).toMatch(/^\d [^/\\]*\/[^./\\][^/\\]*$/);
    }),
    { seed: 4, numRuns: 60 },
  );
});

test('a damaged export never throws', () => {
  fc.assert(
    fc.property(fc.nat(FROZEN.length - 1), fc.nat(255), (at, byte) => {
      expect(['problems', 'broken']).toContain(unpackCollection(FROZEN.with(at, byte)).kind);
    }),
    { seed: 5, numRuns: 500 },
  );
});

test('a bad export is refused with its cause', () => {
  const entry = { source: 'a', savedAt: 1, files: [] };
  // Its directory says that 300 kB unpack to 280 MB, which deflate can do.
  const huge = zipSync({ a: createHash('shake256', { outputLength: 300_000 }).digest() });
  new DataView(huge.buffer).setUint32(Buffer.from(huge).lastIndexOf('PK\x01\x02') + 24, 280e6, true);
  const causeOf = (archive) => unpackCollection(archive).message;
  expect(causeOf(FROZEN.subarray(0, 200))).toMatch('cut off');
  expect(causeOf(huge)).toMatch('256 MB');
  expect(causeOf(packBundle('', new Map()))).toMatch('Use Open');
  expect(causeOf(indexed({ version: 2, problems: [] }))).toMatch('newer version');
  expect(causeOf(indexed({ version: 1, problems: [entry, entry] }, { a: strToU8('') }))).toMatch('damaged');
});
