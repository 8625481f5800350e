/**
 * A card's plot as one SVG that stands alone. A plot on the page is a mixture of SVG, canvases and HTML, so this copies each
 * part to where the browser has laid it out. All words go in as text nodes.
 */
import { FONT } from '../chart/Chart.js';
import { formatNumber } from '../format.js';
import { placeOnShow } from '../share/view.js';
import { isStale, useRun } from '../solver/store.js';
import { wait } from '../wait.js';

const SVG = 'http://www.w3.org/2000/svg';
const HEADING = 34;
const MARGIN = 8;

/** Controls, and what only a pointer needs. */
const LEFT_OUT =
  'button:not(.key, .profile-line *), .key[aria-pressed="false"], input, .draglayer, .hoverlayer, .zoomlayer, .modebar-container, [hidden]';

/** What the page's style sheets may set on a shape or a text. */
const INHERITED = [
  'fill',
  'fill-opacity',
  'fill-rule',
  'stroke',
  'stroke-width',
  'stroke-opacity',
  'stroke-dasharray',
  'stroke-linecap',
  'stroke-linejoin',
  'paint-order',
  'font-size',
  'font-weight',
  'text-anchor',
];

/** XML has no way to write these. */
const legible = (text: string): string => text.replaceAll(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');

function make(tag: string, attributes: Record<string, string | number>, text?: string): SVGElement {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  if (text !== undefined) element.textContent = legible(text);
  return element;
}

const boxOf = ({ x, y, width, height }: DOMRect): Record<string, number> => ({ x, y, width, height });

/** Plotly styles each of its shapes in place, so they need no looking into. */
function copyOfPlotly(source: SVGElement): SVGElement {
  const copy = source.cloneNode(true) as SVGElement;
  for (const part of copy.querySelectorAll(`${LEFT_OUT}, g:empty`)) part.remove();
  for (const text of copy.querySelectorAll('text')) {
    text.removeAttribute('data-unformatted');
    if (text.childElementCount === 0) text.textContent = legible(text.textContent);
  }
  return copy;
}

function copyOf(source: SVGElement, inherited?: readonly string[]): SVGElement {
  const copy = source.cloneNode() as SVGElement;
  const style = getComputedStyle(source);
  const values = INHERITED.map((name) => style.getPropertyValue(name));
  values.forEach((value, k) => value !== inherited?.[k] && copy.style.setProperty(INHERITED[k], value));
  if (style.opacity !== '1') copy.style.opacity = style.opacity;
  for (const name of copy.getAttributeNames()) if (/^(data-|aria-|class$)/.test(name)) copy.removeAttribute(name);
  for (const child of source.childNodes) {
    if (child instanceof Text) copy.append(legible(child.data));
    else if (child instanceof SVGElement && !child.matches(LEFT_OUT)) copy.append(copyOf(child, values));
  }
  return copy;
}

function words(text: string, { x, y, height }: Pick<DOMRect, 'x' | 'y' | 'height'>, owner: Element): SVGElement {
  const { color, fontSize, fontWeight } = getComputedStyle(owner);
  const baseline = y + height / 2 + 0.35 * parseFloat(fontSize);
  return make('text', { x, y: baseline, fill: color, 'font-size': fontSize, 'font-weight': fontWeight }, text);
}

/** Neighbouring text nodes are one run of words, which the browser may have wrapped anywhere. */
function textOf(node: Text, owner: Element): SVGElement[] {
  const range = document.createRange();
  const lines: { text: string; box: DOMRect }[] = [];
  for (const { 0: word, index } of node.data.matchAll(/\S+/g)) {
    range.setStart(node, index);
    range.setEnd(node, index + word.length);
    const [box, last] = [range.getBoundingClientRect(), lines.at(-1)];
    if (last?.box.y === box.y) last.text += ` ${word}`;
    else lines.push({ text: word, box });
  }
  return lines.map(({ text, box }) => words(text, box, owner));
}

/** The bar's gradient as stripes: smooth or in bands, it is a list of colours, each with where it ends or none. */
function colourBar(bar: Element): SVGElement[] {
  const { x, y, width, height } = bar.getBoundingClientRect();
  const stops = [...getComputedStyle(bar).backgroundImage.matchAll(/(rgb\([^)]*\))(?: ([\d.e+-]+)(%|px))?/g)];
  const ends = stops.flatMap(([, colour, end, unit], k) =>
    unit === 'px' ? [] : [{ colour, end: unit ? Number(end) / 100 : (k + 0.5) / (stops.length - 1) }],
  );
  return ends.toReversed().map(({ colour, end }) => {
    const tall = height * Math.max(0, Math.min(1, end));
    return make('rect', { x, y: y + height - tall, width, height: tall, fill: colour });
  });
}

/** A WebGL canvas is blank outside its own drawing, so Plotly is asked to draw it once more. */
async function sceneOf(plot: HTMLElement): Promise<SVGElement> {
  const { Plotly } = await import('../chart/surface.js');
  const box = plot.getBoundingClientRect();
  const href = await Plotly.toImage(plot, { format: 'png', width: box.width, height: box.height, scale: 2 });
  return make('image', { ...boxOf(box), href });
}

async function partsOf(element: Element): Promise<SVGElement[]> {
  const box = element.getBoundingClientRect();
  if (element.matches(LEFT_OUT) || !element.checkVisibility()) return [];
  if (element instanceof HTMLElement && element.matches('.scene .plot')) return [await sceneOf(element)];
  if (element instanceof HTMLCanvasElement)
    return [make('image', { ...boxOf(box), preserveAspectRatio: 'none', href: element.toDataURL() })];
  if (element instanceof HTMLSelectElement) return [words(element.selectedOptions[0]?.text ?? '', box, element)];
  if (element instanceof SVGElement) {
    const copy = element.matches('.main-svg') ? copyOfPlotly(element) : copyOf(element);
    for (const [name, value] of Object.entries(boxOf(box))) copy.setAttribute(name, String(value));
    copy.setAttribute('overflow', getComputedStyle(element).overflow === 'visible' ? 'visible' : 'hidden');
    return [copy];
  }
  const parts = element.matches('.colour-bar') ? colourBar(element) : [];
  if (element.matches('.cursor, .profile-line span')) {
    const { backgroundColor: fill, opacity } = getComputedStyle(element);
    parts.push(make('rect', { ...boxOf(box), rx: Math.min(box.width, box.height) / 2, fill, opacity }));
  }
  for (const child of element.childNodes) {
    if (child instanceof Text) parts.push(...textOf(child, element));
    else if (child instanceof Element) parts.push(...(await partsOf(child)));
  }
  return parts;
}

/** The title, and the time or the mesh on show. */
function heading(card: HTMLElement, width: number): SVGElement[] {
  const run = useRun.getState();
  const at = placeOnShow() ?? NaN;
  const place = run.shown?.plan.time ? `t = ${formatNumber(at)}` : `mesh ${at}`;
  const remark = card.querySelector('.study') ? '' : `${isStale(run) ? 'stale, ' : ''}${place}`;
  const title = Array.from(run.outline?.title ?? '');
  const room = Math.floor((width - 40 - 8 * remark.length) / 8.5);
  const look = { y: 23, fill: getComputedStyle(card).color, 'font-size': 14 };
  return [
    make(
      'text',
      { ...look, x: 20, 'font-weight': 600 },
      title.length > room ? `${title.slice(0, room).join('')}…` : title.join(''),
    ),
    make('text', { ...look, x: width - 20, 'text-anchor': 'end' }, remark),
  ];
}

export interface Still {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
}

const LONGEST_WAIT_MS = 5000;

/** Waits until the card's plots have caught up with the page, and copies them. */
export async function stillOf(card: HTMLElement): Promise<Still> {
  const deadline = performance.now() + LONGEST_WAIT_MS;
  do await wait(4);
  while (card.querySelector('[data-due]') && performance.now() < deadline);
  const chart = card.querySelector('.chart');
  if (!chart?.isConnected) throw new Error('The plot is no longer on show.');
  const box = chart.getBoundingClientRect();
  const [width, height] = [Math.round(box.width) + 2 * MARGIN, Math.round(box.height) + HEADING + MARGIN];
  const parts = make('g', { transform: `translate(${MARGIN - box.x} ${HEADING - box.y})` });
  parts.append(...(await partsOf(chart)));
  const whole = make('svg', { width, height, viewBox: `0 0 ${width} ${height}`, 'font-family': FONT });
  whole.append(
    make('rect', { width, height, fill: getComputedStyle(card).backgroundColor }),
    ...heading(card, width),
    parts,
  );
  return { svg: new XMLSerializer().serializeToString(whole), width, height };
}

/** Paints it over the whole of a canvas. */
export async function paint({ svg }: Still, canvas: HTMLCanvasElement): Promise<void> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  canvas.getContext('2d', { willReadFrequently: true })?.drawImage(image, 0, 0, canvas.width, canvas.height);
}

/** With about `density` pixels to the page's one. Its sides are even, as video needs. */
export function canvasFor(still: Still, density: number): HTMLCanvasElement {
  const [width, height] = [still.width, still.height].map((side) => 2 * Math.round((density * side) / 2));
  return Object.assign(document.createElement('canvas'), { width, height });
}
