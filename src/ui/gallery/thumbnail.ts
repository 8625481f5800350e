/** A small picture of a run, by the code that draws the page's plots. `npm run thumbnails` calls it; the page does not. */
import { asLine } from '../../field/field.js';
import { valueAt } from '../../field/line.js';
import type { Frame, Plan } from '../../run/events.js';
import { extentOf, type Range } from '../chart/range.js';
import { nearestIndex, type StoredFrame } from '../solver/recording.js';
import { evenly, sampleCurve, sampleSpaceTime } from '../views/line/sample.js';
import { bandedShades, colourIn, outline, scaleFor, shadesFrom } from '../views/map/colours.js';
import { between, fit, shareIn, type Point } from '../views/map/sheet.js';
import type { Example } from './examples.js';
import { indexedPng } from './png.js';
import { sheetOf } from './sheet.js';

const [WIDTH, HEIGHT, MARGIN] = [180, 108, 8];
const SHADES = 40;
/** Between the page's colours for a light and for a dark ground, so that one picture serves both. */
const HUES = ['#2a8fcf', '#e0751a', '#14ad85', '#c875a8'];
/** The shares of the time span at which curves are drawn. */
const MOMENTS = [0, 0.1, 0.25, 0.45, 0.7, 1];

/** Names all that the picture depends on: FNV-1a of the text, less its prose, and of its files. */
export function fingerprint({ text, picture = '', files }: Example): string {
  const solved = text.split('\n').filter((line) => !/^(title |note |#|$)/.test(line));
  const bytes = [new TextEncoder().encode([picture, ...solved].join('\n')), ...files.values()].flatMap((part) => [
    ...part,
  ]);
  return (bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 16777619), 2166136261) >>> 0).toString(16);
}

export const isPictureOf = (example: Example, svg: string): boolean => svg.includes(`id="of-${fingerprint(example)}"`);

/** Ramer, Douglas and Peucker: drops the points that lie within a quarter of a pixel of the line. */
function simplified(points: readonly Point[]): Point[] {
  const [[x0, y0], [x1, y1]] = [points[0], points[points.length - 1]];
  const length = Math.hypot(x1 - x0, y1 - y0);
  const gaps = points.map(([x, y]) =>
    length > 0 ? Math.abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) / length : Math.hypot(x - x0, y - y0),
  );
  const widest = gaps.indexOf(extentOf(gaps)[1]);
  if (!(gaps[widest] > 0.25)) return [points[0], points[points.length - 1]];
  return [...simplified(points.slice(0, widest + 1)).slice(0, -1), ...simplified(points.slice(widest))];
}

interface Trace {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly opacity: number;
}

/** The traces of one unknown, on a scale of their own. */
function curves(traces: readonly Trace[], hue: number, lineWidth = 1.8): string {
  const [across, up] = [extentOf(traces.flatMap(({ x }) => x)), extentOf(traces.flatMap(({ y }) => y))];
  const place = (range: Range, value: number, from: number, to: number): number =>
    Number(between([from, to], range[0] < range[1] ? shareIn(range, value) : 0.5).toFixed(1));
  const paths = traces.map(({ x, y, opacity }) => {
    const points = x.map((at, i): Point => [
      place(across, at, MARGIN, WIDTH - MARGIN),
      place(up, y[i], HEIGHT - MARGIN, MARGIN),
    ]);
    return `<path opacity="${opacity.toFixed(2)}" d="M${simplified(points).flat().join(' ')}"/>`;
  });
  return `<g stroke="${HUES[hue % HUES.length]}" stroke-width="${lineWidth}">${paths.join('')}</g>`;
}

function image(values: Float64Array, width: number, banded: boolean): string {
  const scale = scaleFor(extentOf(Array.from(values).filter(Number.isFinite)));
  const [low, high] = scale.range;
  const pixels = new Uint32Array(values.length);
  colourIn(values, banded ? bandedShades(scale) : shadesFrom(scale, low, (high - low) / SHADES, SHADES), pixels);
  outline(pixels, width);
  const data = btoa(String.fromCharCode(...indexedPng(pixels, width)));
  return `<image width="${width}" height="${values.length / width}" href="data:image/png;base64,${data}"/>`;
}

function map(plan: Plan, frames: readonly StoredFrame[], picture: string | undefined): string {
  // What decays or swings is at its plainest at the end, but a pattern needs all of its time.
  const early =
    plan.time && picture === 'early' ? nearestIndex(frames, between([plan.time.from, plan.time.to], 0.3)) : -1;
  const sheet = sheetOf(frames.at(early)!.field, 0, plan);
  const viewport = fit({ x: sheet.x.range, y: sheet.y.range }, WIDTH - MARGIN, HEIGHT - MARGIN);
  const { width, height } = viewport;
  const values = new Float64Array(width * height);
  sheet.rasterise(viewport, values);
  let lines = '';
  if (picture === 'mesh') {
    const pen = (command: string) => (x: number, y: number) =>
      void (lines += `${command}${Math.round(x)} ${Math.round(y)}`);
    sheet.traceMesh({ moveTo: pen('M'), lineTo: pen('L') } as CanvasPath, viewport);
    lines = `<path stroke="#fff" stroke-width=".5" opacity=".7" d="${lines}"/>`;
  }
  const shift = `translate(${(WIDTH - width) >> 1} ${(HEIGHT - height) >> 1})`;
  return `<g transform="${shift}">${image(values, width, picture === 'contours')}${lines}</g>`;
}

function onLine(
  { space: [{ from, to }], time, unknowns }: Plan,
  frames: readonly StoredFrame[],
  picture?: string,
): string {
  if (time && picture === 'space-time') {
    const rows = sampleSpaceTime(frames, 0, evenly([from, to], WIDTH), evenly([time.to, time.from], HEIGHT));
    return image(Float64Array.from(rows.flat()), WIDTH, false);
  }
  const shown = time
    ? MOMENTS.map((share) => frames[nearestIndex(frames, between([time.from, time.to], share))])
    : frames.slice(-1);
  const traces = (component: number): Trace[] =>
    shown.map(({ field }, i) => ({
      ...sampleCurve(asLine(field), component, [from, to]),
      opacity: 0.2 + (0.8 * (i + 1)) / shown.length,
    }));
  const varying = unknowns.flatMap(({ varies }, component) => (varies ? [component] : [])).slice(0, 2);
  return varying
    .map((component, hue) => curves(traces(component), hue))
    .toReversed()
    .join('');
}

function inTime({ unknowns }: Plan, frames: readonly StoredFrame[], picture?: string): string {
  const shown = picture === 'log' ? frames.slice(1) : frames;
  const series = unknowns.map((_, component) => shown.map(({ field }) => valueAt(asLine(field), component, 0.5)));
  if (picture === 'phase') return curves([{ x: series[0], y: series[series.length - 1], opacity: 1 }], 0, 1);
  const x = shown.map(({ at }) => (picture === 'log' ? Math.log(at) : at));
  return series.map((y, hue) => curves([{ x, y, opacity: 1 }], hue)).join('');
}

/** An SVG file. */
export function thumbnail(example: Example, plan: Plan, run: readonly Frame[]): string {
  const frames = run.map((frame, serial) => ({ ...frame, at: frame.t ?? serial, serial, bytes: 0 }));
  const draw = [inTime, onLine, map, map][plan.space.length];
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" id="of-${fingerprint(example)}" viewBox="0 0 ${WIDTH} ${HEIGHT}" ` +
    `fill="none" stroke-linejoin="round">${draw(plan, frames, example.picture)}</svg>\n`
  );
}
