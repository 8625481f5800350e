import { expect, test } from 'vitest';
import { layoutAxis } from './axis.js';
import { traceOf } from './series.js';

test('Plotly, which reads a few tags of HTML, is given none in a label', () => {
  const label = '<a href="x">u</a>';
  const plain = '&lt;a href=&quot;x&quot;&gt;u&lt;/a&gt;';
  expect(traceOf({ name: label, colour: 'red', x: [], y: [] }).name).toBe(plain);
  expect(layoutAxis({ title: label, range: [0, 1] }, {}).title.text).toBe(plain);
});
