/** What the plots on three axes share. */
import type { Data } from 'plotly.js';
import type { ReactElement } from 'react';
import { axisRange } from '../../chart/range.js';
import type { Model } from '../../chart/Scene.js';
import { escapeHtml } from '../../format.js';
import { ColourBar, colourBarWidth } from './ColourBar.js';
import { stopsOf, type ColourScale } from './colours.js';
import { aspectOf, isToScale, type Sheet } from './sheet.js';

const LEGEND_HEIGHT = 170;

export const coloursOf = (scale: ColourScale): object => ({
  colorscale: stopsOf(scale),
  cmin: scale.range[0],
  cmax: scale.range[1],
  showscale: false,
});

export const hoverOf = (names: readonly string[]): string =>
  `${names.map((name, k) => `${escapeHtml(name)} = %{${'xyz'[k]}:.4~g}`).join('<br>')}<extra></extra>`;

export const legendOf = (scale: ColourScale): ReactElement => (
  <div className="scene-legend" style={{ width: colourBarWidth(scale) }}>
    <ColourBar scale={scale} height={LEGEND_HEIGHT} />
  </div>
);

/** A trace that gives a quantity as a height over a sheet, which keeps its true shape unless that is extreme. */
export function heightModel(trace: Data, { x, y }: Sheet, name: string, scale: ColourScale): Model {
  const region = { x: x.range, y: y.range };
  const aspect = isToScale(region) ? aspectOf(region) : 1;
  const stretch = 1.5 / Math.hypot(aspect, 1);
  return {
    traces: [Object.assign({ hovertemplate: hoverOf([x.title, y.title, name]) }, trace)],
    axes: [x, y, { title: name, range: axisRange(scale.range) }],
    sides: [stretch * aspect, stretch, 0.65],
    eye: [1.3, -1.75, 1.15],
    dip: 0.15,
  };
}
