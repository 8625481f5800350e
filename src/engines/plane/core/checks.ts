/** What can be found wrong with a plane problem before solving it. */
import { error, warning, type Diagnostic } from '../../../language/index.js';
import type { BoundaryEdge } from '../../../numerics/region/root-mesh.js';
import type { Condition } from '../../../problem/problem.js';
import { add, apply, contains, holdsUnknown, mul, ONE, total, ZERO, type Expr } from '../../../symbolic/index.js';
import { figure } from '../../task.js';
import { appliesTo, givesFlux, rankedFor } from './conditions.js';
import { diffusionOf, holdsTime, jet, sampled, speedsOf } from './form.js';
import { endsOf, pointsOn, strengthsOf, type PlaneModel } from './model.js';

const SHARES = [0.11, 0.5, 0.89];
/** A coefficient below this share of its mean size counts as zero. */
const NOTHING = 1e-9;
const abs = (root: Expr): Expr => apply('abs', root);

const placeName = ({ problem }: PlaneModel, x: number, y: number): string =>
  `${problem.space[0].name} = ${figure(x, 3)}, ${problem.space[1].name} = ${figure(y, 3)}`;

export function checkDiffusion(model: PlaneModel): Diagnostic[] {
  const { problem, balances, samples } = model;
  return balances.flatMap((balance, c) => {
    const own = diffusionOf(balance, c);
    const { name, initial, guess } = problem.unknowns[c];
    const start = (initial ?? guess)?.value;
    const nonlinear = holdsUnknown(own);
    const generic = contains(own, (node) => node.kind === 'unknown' && (node !== jet(c) || !start));
    if (own === ZERO || (nonlinear && generic)) return [];
    const values = sampled(
      problem,
      [own],
      samples,
      undefined,
      problem.unknowns.map(() => start),
    );
    const floor = -NOTHING * strengthsOf(model, c).diffusion;
    const at = values.findIndex((value) => value < floor);
    if (at < 0) return [];
    const where = values.every((value) => value < 0)
      ? ''
      : ` in some direction at ${placeName(model, samples[4 * at], samples[4 * at + 1])}`;
    const outcome = problem.time
      ? 'so small errors grow without bound and no method can solve this. Check the sign of the second derivatives.'
      : 'so the equation is not elliptic, and values on the boundary do not determine it. Check the signs of the second derivatives; if one variable is time, call it t.';
    return error(problem.equations[c].place, `The diffusion of ${name} is negative${where}, ${outcome}`);
  });
}

/** "on left and top", or else a point. */
function describe(model: PlaneModel, edges: readonly BoundaryEdge[]): string {
  const { forest, problem } = model;
  const lacking = new Set(edges);
  const whole = [...new Set(edges.flatMap(({ names }) => names))].filter((name) =>
    forest.boundary.every((edge) => !edge.names.includes(name) || lacking.has(edge)),
  );
  const sides: Partial<Record<string, string>> = Object.fromEntries(
    ['left', 'right', 'bottom', 'top'].map((side, i) => {
      const { name, from, to } = problem.space[i >> 1];
      return [side, `${side} (${name} = ${figure(i % 2 ? to : from)})`];
    }),
  );
  if (edges.length === forest.boundary.length) return 'on the boundary';
  const rest = edges.find(({ names }) => !names.some((name) => whole.includes(name)));
  const [x, y] = pointsOn(forest.root, rest ?? edges[0], [0.5]);
  const parts = whole.map((name) => (Object.hasOwn(sides, name) ? sides[name] : name));
  return `on ${[...parts, ...(rest ? [`the part of the boundary around ${placeName(model, x, y)}`] : [])].join(' and on ')}`;
}

/** Where something diffuses an unknown, or the flow brings it in, it needs a condition; where it only flows out, it takes none. */
export function checkBoundary(model: PlaneModel): Diagnostic[] {
  const { problem, forest, balances } = model;
  const { unknowns, conditions, time } = problem;
  const edges = forest.boundary;
  const points = Float64Array.from(edges.flatMap((edge) => pointsOn(forest.root, edge, SHARES)));
  const speed = (e: number, c: number): Expr => add(...speedsOf(balances[e], c));
  const starts = unknowns.map(({ initial, guess }) => (initial ?? guess)?.value ?? ZERO);
  const holding = new Map(
    conditions.map((condition) => [condition, sampled(problem, [condition.where ?? ONE], points)]),
  );
  const holds = (condition: Condition, point: number): boolean =>
    appliesTo(condition, edges[Math.floor(point / SHARES.length)].names) && holding.get(condition)?.[point] !== 0;

  return unknowns.flatMap(({ name }, c) => {
    const strengths = balances.map((_, e) => strengthsOf(model, e));
    const spread = total(balances.map((balance) => add(abs(diffusionOf(balance, c)), abs(diffusionOf(balance, c, 1)))));
    const shared = total(balances.map((_, e) => (e === c ? ZERO : abs(mul(speed(c, e), speed(e, c))))));
    const later = time && holdsTime(spread) ? time.from + 0.377 * (time.to - time.from) : undefined;
    const diffusion = sampled(problem, [spread], points, later);
    const [flow, waves] = [speed(c, c), shared].map((root) => sampled(problem, [root], points, undefined, starts));
    const steadyFlow = shared === ZERO && !holdsUnknown(speed(c, c)) && !holdsTime(speed(c, c));
    const ranked = rankedFor(problem, conditions, c);
    const [unheld, inflow] = [new Set<BoundaryEdge>(), new Set<BoundaryEdge>()];
    const [used, ignored] = [new Set<Condition>(), new Set<Condition>()];
    diffusion.forEach((d, point) => {
      const edge = edges[Math.floor(point / SHARES.length)];
      const condition = ranked.find((candidate) => holds(candidate, point));
      const onAxis = problem.coordinates === 'cylindrical' && points[4 * point] === 0;
      const diffuses = d > NOTHING * strengths[c].diffusion && !onAxis;
      const still = 1e-6 * strengths[c].speed;
      if (condition) (!diffuses && steadyFlow && flow[point] > still ? ignored : used).add(condition);
      else if (diffuses) unheld.add(edge);
      else if (waves[point] > flow[point] ** 2) {
        if (!conditions.some((other) => holds(other, point))) unheld.add(edge);
      } else if (flow[point] < -still && shared === ZERO) inflow.add(edge);
    });

    const missing = (lacking: Set<BoundaryEdge>, why: string, offer: string): Diagnostic[] => {
      if (lacking.size === 0) return [];
      const message = `${name} has no boundary condition ${describe(model, [...lacking])}${why}. Add one there, such as ${offer}.`;
      const highlight = [...lacking].flatMap((edge) => endsOf(forest.root, edge).flat());
      return [{ ...error(problem.equations[c].place, message), highlight }];
    };
    const outflow = [...ignored].flatMap((condition) => {
      const why = `the flow leaves there and nothing diffuses ${name}`;
      if (
        givesFlux(condition) ||
        conditions.some((other) => other.place.line === condition.place.line && used.has(other))
      )
        return warning(condition.place, `This condition is ignored on the outflow part of its boundary: ${why}.`);
      return error(
        condition.place,
        `This condition stands on an outflow boundary: ${why}, so its value cannot be given. Give ${name} where the flow enters.`,
      );
    });
    return [
      ...missing(unheld, '', `"${name} = 0" for a held edge or "dn(${name}) = 0" for an insulated one`),
      ...missing(inflow, ', where the flow enters', `"${name} = 0"`),
      ...outflow.filter((one, i) => outflow.findIndex(({ line }) => line === one.line) === i),
    ];
  });
}
