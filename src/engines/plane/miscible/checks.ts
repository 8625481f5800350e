/** What can be found wrong with a displacement before it is stepped. */
import { error, warning, type Diagnostic } from '../../../language/index.js';
import { firstMesh } from '../../../numerics/forest/mesh.js';
import type { Condition, Problem } from '../../../problem/problem.js';
import { holdsUnknown, ZERO } from '../../../symbolic/index.js';
import { figure } from '../../task.js';
import type { CdgOptions } from '../cdg/options.js';
import { termsWith } from '../cdg/terms.js';
import { checkBoundary, checkDiffusion } from '../core/checks.js';
import { appliesTo, givesFlux, rankedFor } from '../core/conditions.js';
import { diffusionOf, inertiaOf, sampled } from '../core/form.js';
import { checkOblique } from '../core/layer-checks.js';
import { endsOf, pointsOn } from '../core/model.js';
import { readFaces } from '../core/survey.js';
import { darcyFault, MiscibleHost } from './host.js';
import { VELOCITY, type Miscible } from './pattern.js';
import { timesIn } from './wells.js';

/** The porosity and the permeability must keep one sign; which one, the equation cannot tell. */
function checkSigns({ transport, darcy }: Miscible): Diagnostic[] {
  const { problem, balances, samples } = transport;
  const where = (values: Float64Array): string | undefined => {
    const at = values.findIndex((value) => value <= 0);
    return at < 0
      ? undefined
      : problem.space.map(({ name }, axis) => `${name} = ${figure(samples[4 * at + axis], 3)}`).join(', ');
  };
  const tight = where(sampled(problem, [diffusionOf(darcy.balances[0], 0)], samples));
  const solid = balances.map((balance, c) => where(sampled(problem, [inertiaOf(balance, c)], samples)));
  return [
    ...(tight
      ? [
          error(
            darcy.problem.equations[0].place,
            `The permeability, which multiplies grad(${darcy.problem.unknowns[0].name}), is negative or zero at ${tight}. It must be positive in every direction; for a barrier, use a small value or cut it out of the domain.`,
          ),
        ]
      : []),
    ...solid.flatMap((place, c) =>
      place
        ? error(
            problem.equations[c].place,
            `The porosity, which multiplies ${problem.unknowns[c].name}_t, is negative or zero at ${place}. It must be positive everywhere.`,
          )
        : [],
    ),
  ];
}

/** A concentration that nothing diffuses needs a condition where the first flow enters, and takes none where it leaves. */
function checkInflow({ transport }: Miscible, host: MiscibleHost, t: number): Diagnostic[] {
  const { problem, balances, forest } = transport;
  const y = host.initialValues();
  const faces: { c: number; speed: number; edge: (typeof forest.boundary)[number] }[] = [];
  let fastest = 0;
  readFaces(host.system.space, t, [y, y, y], ({ face }, c, { speed }) => {
    fastest = Math.max(fastest, Math.abs(speed));
    if (face?.boundary && diffusionOf(balances[c], c) === ZERO) faces.push({ c, speed, edge: face.boundary });
  });
  return problem.unknowns.flatMap(({ name }, c) => {
    const ranked = rankedFor(problem, problem.conditions, c);
    const crossed = faces
      .filter((face) => face.c === c && Math.abs(face.speed) > 1e-6 * fastest)
      .map((face) => {
        const middle = Float64Array.from(pointsOn(forest.root, face.edge, [0.5]));
        const holds = (one: Condition): boolean =>
          appliesTo(one, face.edge.names) &&
          (!one.where || holdsUnknown(one.where) || sampled(problem, [one.where], middle)[0] !== 0);
        return { ...face, condition: ranked.find(holds) };
      });
    const open = crossed.filter(({ speed, condition }) => speed < 0 && !condition);
    const linesOf = (sign: number): Set<number | undefined> =>
      new Set(crossed.filter(({ speed }) => sign * speed > 0).map(({ condition }) => condition?.place.line));
    const [entering, leaving] = [linesOf(-1), linesOf(1)];
    const why = `the flow leaves there and nothing diffuses ${name}`;
    const surplus = ranked
      .filter(
        (one, k) =>
          leaving.has(one.place.line) &&
          !one.where &&
          ranked.findIndex(({ place }) => place.line === one.place.line) === k,
      )
      .map((one) =>
        entering.has(one.place.line) || givesFlux(one)
          ? warning(one.place, `This condition is ignored on the outflow part of its boundary: ${why}.`)
          : error(
              one.place,
              `This condition stands on an outflow boundary: ${why}, so its value cannot be given. Give ${name} where the flow enters.`,
            ),
      );
    if (open.length === 0) return surplus;
    const highlight = open.flatMap(({ edge }) => endsOf(forest.root, edge).flat());
    const message = `${name} has no boundary condition where the flow enters, around ${problem.space[0].name} = ${figure(highlight[0], 3)}, ${problem.space[1].name} = ${figure(highlight[1], 3)}. Add one there, such as "${name} = 0".`;
    return [{ ...error(problem.equations[c].place, message), highlight }, ...surplus];
  });
}

export function checkMiscible(problem: Problem, miscible: Miscible, options: CdgOptions): Diagnostic[] {
  const { darcy, transport, wellInputs } = miscible;
  const signs = checkSigns(miscible);
  const negative = signs.length > 0 ? signs : checkDiffusion(transport);
  if (negative.length > 0) return negative;
  // Where the flow enters is known only from the Darcy step, so the usual check is left the diffusion alone.
  const still = transport.balances.map((balance, c) => ({
    flux: diffusionOf(balance, c) === ZERO ? [ZERO, ZERO] : balance.flux,
    source: ZERO,
  }));
  const missing = [
    ...checkBoundary(darcy),
    ...checkOblique(darcy, 'miscible'),
    ...checkBoundary({ ...transport, balances: still }),
  ];
  if (missing.length > 0) return missing;

  const demand = { absolute: Float64Array.from(problem.unknowns, () => Infinity), relative: 1, level: 1 };
  const terms = termsWith(transport.problem, transport.balances, options, [...VELOCITY, ...wellInputs]);
  const host = new MiscibleHost(
    { problem, demand },
    miscible,
    { terms, rim: () => [], order: 0 },
    firstMesh(transport.forest, 1),
  );
  const times = timesIn(miscible).slice(0, host.system.darcy.follows.time ? undefined : 1);
  const faults = times.toReversed().map((t) => {
    host.system.flow(t, host.initialValues());
    return darcyFault(miscible, host.system, t);
  });
  const fault = faults.findLast(Boolean);
  if (fault) throw fault;
  return times.length === 1
    ? checkInflow(miscible, host, times[0])
    : checkInflow(miscible, host, times[0]).filter(({ highlight }) => highlight);
}
