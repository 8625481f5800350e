/** The shapes of a `domain` line, and their sides. */
import type { ShapeText, Term } from '../syntax.js';
import { FACE_NAMES, isNear, type Side } from './conditions.js';
import { shifted, sumOf, times, written, type Point, type Script, type Span } from './script.js';

export interface Shape {
  readonly text: ShapeText;
  /** Its arguments in a row: x, y, x, y, … or for a disk x, y, r. */
  readonly terms: readonly Term[];
  readonly numbers: readonly number[];
}

export interface ShapeSide extends Side {
  /** Which shape, and which of its edges; a named shape or a disk is a single side. */
  readonly key: string;
  /** Of the whole edge, some of which other shapes may hide. */
  readonly path: readonly Point[];
  /** An unnamed disk gets the name in the selector, at this offset, once it has a condition. */
  readonly naming?: { readonly name: string; readonly offset: number };
}

const CHORDS = 96;

const flattened = (term: Term): Term[] => (term.kind === 'list' ? term.parts.flatMap(flattened) : [term]);

/** None unless all of them can be worked out. */
export function shapesOf(script: Script): Shape[] {
  const shapes = (script.all('shapes')[0]?.shapes ?? []).map((text) => {
    const terms = text.args.flatMap(flattened);
    return { text, terms, numbers: terms.map((term) => script.valueOf(term)) };
  });
  const isSound = ({ text, numbers }: Shape): boolean =>
    numbers.every(Number.isFinite) &&
    {
      disk: numbers.length === 3,
      rect: numbers.length === 4,
      polygon: numbers.length >= 6 && numbers.length % 2 === 0,
    }[text.shape];
  return shapes.every(isSound) ? shapes : [];
}

/** For each corner, the places of its x and its y among the numbers. */
export function cornersOf({ text, numbers }: Shape): (readonly [number, number])[] {
  if (text.shape === 'polygon') return Array.from({ length: numbers.length / 2 }, (_, k) => [2 * k, 2 * k + 1]);
  return text.shape === 'rect'
    ? [
        [0, 1],
        [2, 1],
        [2, 3],
        [0, 3],
      ]
    : [];
}

/** Closed: it ends where it begins. */
export function outlineOf(shape: Shape): Point[] {
  const { numbers } = shape;
  const points =
    shape.text.shape === 'disk'
      ? Array.from({ length: CHORDS }, (_, k): Point => {
          const angle = (2 * Math.PI * k) / CHORDS;
          return [numbers[0] + numbers[2] * Math.cos(angle), numbers[1] + numbers[2] * Math.sin(angle)];
        })
      : cornersOf(shape).map(([x, y]): Point => [numbers[x], numbers[y]]);
  return [...points, points[0]];
}

const extentAlong = (points: readonly Point[], axis: number): Span =>
  points.reduce<Span>(
    ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
    [Infinity, -Infinity],
  );

/** A test that holds on a straight edge, to within `slack`; and only between its ends if it is `bounded`. */
function testFor([a, b]: readonly Point[], slack: number, bounded: boolean): string {
  // The other variable is a function of the one along which the edge runs further.
  const along = Math.abs(b[0] - a[0]) >= Math.abs(b[1] - a[1]) ? 0 : 1;
  const [free, bound] = [along, 1 - along].map((axis) => 'xy'[axis]);
  const slope = Number(((b[1 - along] - a[1 - along]) / (b[along] - a[along])).toPrecision(6));
  const offset = shifted(free, a[along]);
  const line = sumOf([
    shifted(bound, a[1 - along]),
    ...(slope === 0 ? [] : [times(-slope, offset === free ? free : `(${offset})`)]),
  ]);
  const [low, high] = extentAlong([a, b], along).map(written);
  return `abs(${line}) < ${slack.toExponential(0)}${bounded ? ` and ${low} < ${free} < ${high}` : ''}`;
}

const offLine = ([a, b]: readonly Point[], [x, y]: Point): number =>
  Math.abs((x - a[0]) * (b[1] - a[1]) - (y - a[1]) * (b[0] - a[0])) / Math.hypot(b[0] - a[0], b[1] - a[1]);

export function sidesOf(script: Script, shapes: readonly Shape[]): ShapeSide[] {
  const outlines = shapes.map(outlineOf);
  const box = [0, 1].map((axis) => extentAlong(outlines.filter((_, k) => !shapes[k].text.cut).flat(), axis));
  const slack = 10 ** Math.floor(Math.log10(1e-4 * Math.max(...box.map(([low, high]) => high - low))));
  const edges = outlines.map((outline, k) =>
    shapes[k].text.shape === 'disk' ? [] : outline.slice(1).map((to, i) => [outline[i], to]),
  );
  const taken = new Set([...script.reading.scope.declared.keys(), ...shapes.map(({ text }) => text.name?.text)]);

  return shapes.flatMap(({ text }, k): ShapeSide[] => {
    if (text.name || text.shape === 'disk') {
      const word = text.cut ? 'hole' : 'rim';
      let name = text.name?.typed ?? word;
      for (let n = 2; !text.name && taken.has(name); n++) name = word + n;
      taken.add(name);
      const naming = text.name ? undefined : { name, offset: script.spanOf(text.place)[1] };
      return [{ key: `${k}`, label: name, selector: `on ${name}`, names: [name], path: outlines[k], naming }];
    }
    return edges[k].map((path, i) => {
      const inLine = edges.flat().filter((other) => other.every((point) => offLine(path, point) < slack));
      const side = { key: `${k} ${i}`, path };
      for (const [axis, ends] of box.entries()) {
        const end = ends.findIndex((at) => path.every((point) => isNear(point[axis], at)));
        if (end < 0) continue;
        const name = FACE_NAMES[axis][end];
        return {
          ...side,
          label: name,
          selector: `on ${name}`,
          names: [name],
          face: { variable: 'xy'[axis], at: ends[end] },
        };
      }
      const [from, to] = path.map((point) => `(${point.map(written).join(', ')})`);
      return {
        ...side,
        label: `${from} to ${to}`,
        selector: `on boundary where ${testFor(path, slack, inLine.length > 1)}`,
        names: [],
      };
    });
  });
}
