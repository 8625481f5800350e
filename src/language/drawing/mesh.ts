/** The points of the first mesh on a line. */
import type { StatementOf } from '../syntax.js';
import { refuse, written, type Edit, type Script } from './script.js';

export interface MeshPoint {
  readonly at: number;
  readonly typed: string;
}

const MOST_POINTS = 101;
/** What a text with no `mesh` line is offered. */
const FIRST_INTERVALS = 10;

const lineOf = (script: Script): StatementOf<'meshAxis' | 'meshCounts'> | undefined =>
  script.all('meshAxis')[0] ?? script.all('meshCounts')[0];

/** From end to end. */
export function meshPointsOf(script: Script): MeshPoint[] {
  const {
    ends: [from, to],
    typedEnds,
  } = script.space[0];
  const line = lineOf(script);
  const formula = line?.kind === 'meshAxis' ? line.value : line?.counts[0];
  const mapped = line?.kind === 'meshAxis' ? line.count : undefined;
  const listed = formula?.kind === 'list' ? formula.parts : undefined;
  const intervals = listed ? listed.length - 1 : formula ? script.valueOf(mapped ?? formula) : FIRST_INTERVALS;
  if (intervals >= MOST_POINTS)
    refuse(
      `This mesh has too many points to move one by one. Give line ${line?.place.line} at most ${MOST_POINTS - 1} intervals.`,
    );
  const exact = Array.from({ length: Math.max(0, intervals) + 1 }, (_, i) => {
    if (listed) return script.valueOf(listed[i]);
    return formula && mapped
      ? script.valueOf(formula, new Map([['s', i / intervals]]))
      : from + ((to - from) * i) / intervals;
  });
  if (exact.length < 2 || !exact.every((at, i) => i === 0 || at > exact[i - 1]))
    refuse(`The points of line ${line?.place.line} cannot be worked out here. Write them as a list of rising numbers.`);
  return exact.map((at, i) => {
    if (listed) return { at, typed: script.typed(listed[i].place) };
    if (i === 0 || i === intervals) return { at, typed: typedEnds[Math.sign(i)] };
    // Two or three digits of the gap to the nearer neighbour.
    const unit = 10 ** Math.floor(Math.log10(Math.min(at - exact[i - 1], exact[i + 1] - at) / 20));
    const typed = written(unit * Math.round(at / unit));
    return { at: Number(typed), typed };
  });
}

function withPoints(script: Script, points: readonly MeshPoint[]): Edit {
  const line = lineOf(script);
  const statement = `mesh ${script.space[0].typed} = [${points.map(({ typed }) => typed).join(', ')}]`;
  const fixed = script.all('method').some(({ place }) => /adapt\s*=\s*off/i.test(script.typed(place)));
  return {
    text: script.spliced([line ? [script.spanOf(line.place), statement] : script.insertion(statement)]),
    remark: fixed ? undefined : 'This is only the first mesh. A method line with adapt=off keeps it as it is.',
  };
}

function innerPoint(script: Script, points: readonly MeshPoint[], index: number): void {
  if (index === 0 || index === points.length - 1)
    refuse(`The mesh must reach both ends. To move an end, change the interval of ${script.space[0].typed}.`);
}

export function moveMeshPoint(script: Script, index: number, at: number): Edit {
  const points = meshPointsOf(script);
  innerPoint(script, points, index);
  if (!(points[index - 1].at < at && at < points[index + 1].at))
    refuse('A point stays between its neighbours. Move or remove the neighbour first.');
  const line = lineOf(script);
  if (line?.kind === 'meshAxis' && line.value.kind === 'list')
    return { text: script.spliced([[script.wholeSpanOf(line.value.parts[index].place), written(at)]]) };
  return withPoints(script, points.with(index, { at, typed: written(at) }));
}

export function addMeshPoint(script: Script, at: number): Edit {
  const points = meshPointsOf(script);
  const index = points.findIndex((point) => point.at >= at);
  if (points[index]?.at === at) refuse('There is a point there already.');
  if (index < 1) refuse('A new point goes between the two ends.');
  if (points.length === MOST_POINTS)
    refuse(`At most ${MOST_POINTS} points can be drawn. For more, type a line such as “mesh 200”.`);
  const line = lineOf(script);
  if (line?.kind === 'meshAxis' && line.value.kind === 'list') {
    const [, end] = script.wholeSpanOf(line.value.parts[index - 1].place);
    return { text: script.spliced([[[end, end], `, ${written(at)}`]]) };
  }
  return withPoints(script, points.toSpliced(index, 0, { at, typed: written(at) }));
}

export function removeMeshPoint(script: Script, index: number): Edit {
  const points = meshPointsOf(script);
  innerPoint(script, points, index);
  const line = lineOf(script);
  if (line?.kind === 'meshAxis' && line.value.kind === 'list') {
    const [from, to] = script.wholeSpanOf(line.value.parts[index].place);
    const [comma] = /^\s*,[ \t]*/.exec(script.text.slice(to)) ?? [''];
    return { text: script.spliced([[[from, to + comma.length], '']]) };
  }
  return withPoints(script, points.toSpliced(index, 1));
}
