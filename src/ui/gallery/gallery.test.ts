import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES, search } from './examples.js';
import { fingerprint, isPictureOf } from './thumbnail.js';

const folder = join(import.meta.dirname, '../../../public/thumbnails');
const namesFor = (query) => search(EXAMPLES, query).map(({ name }) => name);

test('there are sixty examples or more, each with a group, a title of its own, a note and a slider', () => {
  expect(EXAMPLES.length).toBeGreaterThanOrEqual(60);
  expect(new Set(EXAMPLES.map(({ title }) => title)).size).toBe(EXAMPLES.length);
  const lacking = EXAMPLES.filter(
    ({ group, summary, text }) => group === 'More' || !summary || !/^param .* in \[/m.test(text),
  );
  expect(lacking.map(({ name }) => name)).toEqual([]);
});

test('each example has a small and current picture; "npm run thumbnails" draws them', () => {
  expect(readdirSync(folder).toSorted()).toEqual(EXAMPLES.map(({ name }) => `${name}.svg`).toSorted());
  const wanting = EXAMPLES.filter((example) => {
    const svg = readFileSync(join(folder, `${example.name}.svg`), 'utf8');
    return !isPictureOf(example, svg) || svg.length > 16_000 || /d="[^"]*NaN/.test(svg);
  });
  expect(wanting.map(({ name }) => name)).toEqual([]);
});

test('a picture goes out of date with the problem or its table, and not with the notes', () => {
  const soil = EXAMPLES.find(({ name }) => name === 'soil-temperature');
  expect(new TextDecoder().decode(soil.files.get('soil-temperature.csv'))).toMatch(/^month/);
  expect(fingerprint({ ...soil, text: `note More.\n${soil.text}` })).toBe(fingerprint(soil));
  expect(fingerprint({ ...soil, text: `tol 1e-5\n${soil.text}` })).not.toBe(fingerprint(soil));
  expect(fingerprint({ ...soil, files: new Map() })).not.toBe(fingerprint(soil));
});

test('a search minds no accents or punctuation, reads sources and equations, and puts titles first', () => {
  expect(namesFor('PECLET')[0]).toBe('peclet');
  expect(namesFor('dalembert')).toEqual(['dalembert']);
  expect(namesFor('crank–nicolson second')).toEqual(['crank-nicolson-order']);
  expect(namesFor('karakashian')).toEqual(['rounding-drop']);
  expect(namesFor('u_tt')).toContain('round-drum');
  expect(namesFor('(*')).toHaveLength(EXAMPLES.length);
});
