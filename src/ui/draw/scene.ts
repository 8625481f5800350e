/** What the panel shows of a text: its domain, and the present initial value of one unknown. */
import { useMemo } from 'react';
import type { Field } from '../../field/field.js';
import { valueAt } from '../../field/line.js';
import { Script } from '../../language/drawing/script.js';
import { outlineOf, shapesOf, type Shape } from '../../language/drawing/shapes.js';
import { startAt } from '../../language/drawing/sketch.js';
import { startOf } from '../../language/drawing/start.js';
import { canonicalName } from '../../language/greek.js';
import type { Plan, Review } from '../../run/events.js';
import { useDocument } from '../document/store.js';
import { sheetOf } from '../gallery/sheet.js';
import { useRun } from '../solver/store.js';
import { fromPolar } from '../views/grid/polar.js';
import { evenly } from '../views/line/sample.js';
import type { Point, Sheet } from '../views/map/sheet.js';
import { pointsOf } from '../views/plane/boundary.js';

export type Path = readonly Point[];

export interface Scene {
  readonly script: Script;
  /** How many space variables; 0 also while they cannot be read. */
  readonly dimension: number;
  /** Those that depend on space, and the one that is drawn. */
  readonly unknowns: readonly string[];
  readonly unknown: string;
  readonly shapes: readonly Shape[];
  /** Of a `domain`, as the solver last saw it. */
  readonly boundary: Review['boundary'];
  /** In the plane: the pieces of the boundary; for a box, in the order of its faces. */
  readonly paths: readonly Path[];
  /** On a line: even places from end to end, and the initial value there, or the solution of a steady problem. */
  readonly places: readonly number[];
  readonly curve: readonly number[] | undefined;
  /** In the plane: the initial value. */
  readonly sheet: Sheet | undefined;
}

const SAMPLES = 201;

function facePaths({ space: [first, second], coordinates }: Script): Path[] {
  const polar = coordinates === 'polar';
  const place = (a: number, b: number): Point => (polar ? fromPolar(a, b) : [a, b]);
  return [
    ...first.ends.map((a) => evenly(second.ends, polar ? 97 : 2).map((b) => place(a, b))),
    ...second.ends.map((b) => first.ends.map((a) => place(a, b))),
  ];
}

function sceneOf(script: Script, chosen: string, boundary: Review['boundary'], plan?: Plan, start?: Field): Scene {
  const { scope } = script.reading;
  const shapes = shapesOf(script);
  const isRegion = script.all('shapes').length + script.all('meshFile').length > 0;
  const strokes = isRegion ? (boundary?.map(({ points }) => pointsOf(points)) ?? shapes.map(outlineOf)) : [];
  const sound =
    script.space.length <= 3 && script.space.every(({ ends: [from, to] }) => from < to && to - from < Infinity);
  const dimension = isRegion ? 2 * Math.sign(strokes.length) : sound ? script.space.length : 0;

  const componentOf = (name: string): number =>
    plan?.unknowns.findIndex((one) => canonicalName(one.name) === name) ?? -1;
  const unknowns = [...scope.declared.keys()]
    .filter((name) => script.isUnknown(name) && plan?.unknowns[componentOf(name)]?.varies !== false)
    .toSorted((a, b) => componentOf(a) - componentOf(b));
  const unknown = unknowns.includes(chosen)
    ? chosen
    : (unknowns.find((name) => startOf(script, name)) ?? unknowns[0] ?? '');
  const component = componentOf(unknown);
  const field =
    component >= 0 && plan?.space.length === dimension && !plan.time === (script.startTime === undefined)
      ? start
      : undefined;
  const places = dimension === 1 ? evenly(script.space[0].ends, SAMPLES) : [];
  const solved = field?.kind === 'line' ? places.map((x) => valueAt(field, component, x)) : undefined;
  return {
    script,
    dimension,
    unknowns,
    unknown,
    shapes,
    boundary: isRegion ? boundary : undefined,
    paths: dimension === 2 && !isRegion ? facePaths(script) : strokes,
    places,
    curve:
      dimension === 1
        ? (startAt(script, unknown, places) ?? (solved?.every(Number.isFinite) ? solved : undefined))
        : undefined,
    sheet: plan?.time && field && dimension === 2 ? sheetOf(field, component, plan) : undefined,
  };
}

export function useScene(chosen: string): Scene {
  const text = useDocument((state) => state.text);
  const boundary = useRun(({ review }) => review?.boundary);
  const plan = useRun(({ shown }) => shown?.plan);
  const start = useRun(({ shown }) => shown?.frames.at(shown.plan.time ? 0 : -1)?.field);
  const script = useMemo(() => new Script(text), [text]);
  return useMemo(() => sceneOf(script, chosen, boundary, plan, start), [script, chosen, boundary, plan, start]);
}
