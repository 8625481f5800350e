import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeLink, encodeLinkWith } from './link.js';
import { readView } from './view.js';

const TEXT = 'domain mesh "a.msh"\n';
const FILES = new Map([['a.msh', Uint8Array.of(36, 0, 255, 10)]]);
const VIEW = {
  at: 0.25,
  speed: 2,
  logTime: false,
  cards: { more: 'Space–time' },
  enlarged: 'more',
  settings: { Solution: { zoom: { x: [0.25, 0.75] }, hidden: ['v'] } },
  unknown: 'v',
  meshShown: true,
  fitted: true,
  line: [0, 0.5, 1, 0.5],
  sliceAxis: 0,
  slices: [0.1, 0.5, 0.5],
  arrows: -1,
  colouring: 'indicator',
};
const FROZEN_V3 =
  'v3.LVBBbsMgEOw5r4hWPVLLQbWqcusb3JvlAzLEXhXYCHATtbLUP_SH_UizkFxgZzQ7MyBbZchrDHtv07IH3fi0wE6-SvUNOoNqG9kJSCdrDSgpwNH8jt6COmqXrIBJR5OAxZ4is9Cf9GT_fn5zEW0CbHA6zmX5pmAvmzOGuS715NaMFMr8ReTLfQE11NS2eelGtljQGMuSAT5h3JhYw0egMzNMCCjF-6XiHFeudMScS-ANOQzca2jZrhOHco7cweFk3y7IJdo74pFjq-Au0jHSmemnAz-THK2Ra3MoBoOTzhRh61T9sGf1-PC_uwI.616db414';

test('a link of version 3 still opens', () => {
  expect(decodeLink(FROZEN_V3)).toEqual({ kind: 'problem', text: TEXT, files: FILES, view: VIEW });
});

test('a link gives back its view, and needs version 3 only for one', () => {
  expect(decodeLink(encodeLinkWith(TEXT, new Map(), VIEW)).view).toEqual(VIEW);
  expect(encodeLinkWith(TEXT, new Map(), { at: undefined })).toMatch(/^v1\./);
  expect(encodeLinkWith(TEXT, FILES, {})).toMatch(/^v2\./);
});

test('what is unsound or unknown in a view is dropped, and the rest stays', () => {
  const settings = { Solution: { zoom: { x: [1, 0], y: [0, 1] }, hidden: ['u', 7] } };
  expect(readView({ at: '1', speed: 1e9, line: [0, 0, 2, 1], sliceAxis: 3, later: true, settings })).toEqual({
    settings: { Solution: { zoom: { y: [0, 1] }, hidden: ['u'] } },
  });
});

test('any JSON is read as a view, and reading it again changes nothing', () => {
  const views = fc.oneof(fc.jsonValue(), fc.dictionary(fc.constantFrom(...Object.keys(VIEW)), fc.jsonValue()));
  fc.assert(
    fc.property(views, (json) => {
      expect(readView(readView(json))).toEqual(readView(json));
    }),
    { seed: 3, numRuns: 300 },
  );
});
