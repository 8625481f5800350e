/** A problem as one run of a study sees it. */
import { START_OF_TEXT } from '../../language/index.js';
import type { Analysis, Choice, MeshRequest, OptionSetting, Problem, Steering } from '../../problem/problem.js';
import type { Variation } from './types.js';

function chosen(own: Choice | undefined, wanted: Variation['method'], without: readonly string[]): Choice | undefined {
  if (!wanted) return own;
  const { place, namePlace } = own ?? { place: START_OF_TEXT, namePlace: START_OF_TEXT };
  const added = Object.entries(wanted.options ?? {}).map(([name, value]): OptionSetting => ({
    name,
    value: typeof value === 'number' ? { kind: 'number', value } : { kind: 'word', word: value },
    namePlace,
    valuePlace: namePlace,
  }));
  const dropped = new Set([...without, ...added.map(({ name }) => name)]);
  const kept = own?.name === wanted.name ? own.options.filter(({ name }) => !dropped.has(name)) : [];
  return { name: wanted.name, options: [...kept, ...added], place, namePlace };
}

/** A mesh that the text grades by a map keeps that grading. */
function meshesOf({ space, steering }: Problem, count: number): MeshRequest[] {
  return space.map(({ from, to, place }, axis) => {
    const own = steering.mesh.at(axis);
    const inside = own?.map ?? ((s: number): number => from + s * (to - from));
    const map = (s: number): number => (s === 0 ? from : s === 1 ? to : inside(s));
    const points = Float64Array.from({ length: count + 1 }, (_, i) => map(i / count));
    return { form: own?.form === 'map' ? 'map' : 'count', map, points, place: own?.place ?? place };
  });
}

function toleranceOf({ tolerance }: Steering, level: number): Pick<Steering, 'tolerance' | 'level'> {
  if (!tolerance) return { level };
  const factor = level / (tolerance.relative || tolerance.absolute);
  return { tolerance: { ...tolerance, absolute: factor * tolerance.absolute, relative: factor * tolerance.relative } };
}

export function varied<Own extends Analysis>(analysis: Own, variation: Variation | undefined): Own {
  const { problem } = analysis;
  if (!problem || !variation) return analysis;
  const { mesh, tolerance, afresh, without = [] } = variation;
  const own: Steering = afresh ? { verify: true, mesh: [], tolerance: problem.steering.tolerance } : problem.steering;
  const steering: Steering = {
    ...own,
    verify: variation.verify ?? own.verify,
    method: chosen(own.method, variation.method, without),
    stepper: chosen(own.stepper, variation.stepper, without),
    ...(mesh !== undefined && { mesh: meshesOf(problem, mesh), meshSize: undefined }),
    ...(tolerance !== undefined && toleranceOf(own, tolerance)),
  };
  return { ...analysis, steering, problem: { ...problem, steering, studies: [], plots: [] } };
}
