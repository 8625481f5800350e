import { expect, test } from 'vitest';
import { addPlot, plotsIn, removeStudy, setPlot, setStudy, studyIn, withoutStudies } from './edit-requests.js';

test('a study replaces one of its kind and keeps its comment', () => {
  const text = 'u_t = u_xx\nStudy Convergence mesh # why\nstudy race';
  expect(setStudy(text, 'convergence', 'step')).toBe('u_t = u_xx\nstudy convergence step # why\nstudy race');
  expect(setStudy(text, 'sweep', 'k')).toBe(`${text}\nstudy sweep k\n`);
  expect(studyIn(setStudy(text, 'pin', 'k = 2, n = -1e-7'), 'pin')).toBe('pin k = 2, n = -1e-7');
});

test('studies are removed by kind and number, and a name that is spelt study stays', () => {
  const text = 'study = 2\nstudy sweep a\nstudy sweep b = 1,\n  2\nnote study race\n';
  expect(removeStudy(text, 'sweep', 1)).toBe('study = 2\nstudy sweep a\nnote study race\n');
  expect(removeStudy(text, 'race')).toBe(text);
  expect(withoutStudies(text)).toBe('study = 2\nnote study race');
});

test('plots are read in the words of the text', () => {
  expect(plotsIn('plot s = max(u, v), 2*color in [-π, max(1, 2)], colour = Red')).toEqual([
    { formula: 's = max(u, v)', range: ['-π', 'max(1, 2)'], colour: 'Red' },
    { formula: '2*color', range: ['-π', 'max(1, 2)'], colour: 'Red' },
  ]);
});

test('changing one plot leaves the others of its line as they were', () => {
  const text = addPlot('plot u, v in [0, 1] # both', 'w');
  expect(setPlot(text, 1, { formula: 'v', colour: 'red' })).toBe('plot u in [0, 1]\nplot v color=red # both\nplot w\n');
  expect(setPlot(text, 2, undefined)).toBe('plot u, v in [0, 1] # both\n');
});
