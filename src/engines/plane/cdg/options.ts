import { error, LIMITS, warning, type Diagnostic } from '../../../language/index.js';
import type { Problem } from '../../../problem/problem.js';
import { holdsUnknown } from '../../../symbolic/index.js';
import { integer, oneOf, positive, toggle, type Option, type ValuesOf } from '../../options.js';
import { holdsTime } from '../core/form.js';
import { checkIdle } from '../core/layer-checks.js';
import { OPTIONS as PLAIN } from '../dg/options.js';

export const SOURCE =
  'A. Cangiani, J. Chapman, E. H. Georgoulis and M. Jensen, On local super-penalization of interior penalty discontinuous Galerkin methods';

const REGIONS = ['auto', 'all', 'none'];
const region: Option<string | undefined> = {
  help: 'The continuous cells: auto, all, none, or the name of a let that is positive on them',
  words: REGIONS,
  takes: 'auto, all, none or the name of a let',
  default: undefined,
  read: (value) =>
    value.kind === 'word' ? (REGIONS.find((word) => word === value.word.toLowerCase()) ?? value.word) : undefined,
};

export const OPTIONS = {
  region,
  rows: integer({ min: 0, default: undefined, help: 'All continuous but this many layers of cells along the outflow' }),
  superpenalty: positive({ default: undefined, help: 'A finite penalty on continuous faces, in place of the limit' }),
  jumptol: positive({ default: undefined, help: 'The jump below which a cell becomes continuous: 1e-4' }),
  every: integer({
    min: 1,
    default: undefined,
    help: 'Steps between renewals of the automatic region: 5 if dt is fixed, else 20',
  }),
  degree: integer({ min: 1, max: 8, default: undefined, help: 'The degree of every cell: 1' }),
  adapt: toggle({ default: true, help: 'Refine the mesh until the tolerance is met' }),
  cells: oneOf(['boxes', 'triangles'], { default: undefined, help: 'The shape of the cells where both would fit' }),
  penalty: PLAIN.penalty,
  ip: PLAIN.ip,
  maxdofs: integer({ min: 3, max: LIMITS.meshUnknowns, default: undefined, help: 'Cap on the unknowns' }),
};

export type CdgOptions = ValuesOf<typeof OPTIONS>;

export const isAutomatic = ({ region = 'auto', rows }: CdgOptions): boolean => region === 'auto' && rows === undefined;

/** Past this the penalty swamps the rest of the matrix in rounding. */
const LARGEST_PENALTY = 1e10;

export function checkOptions(problem: Problem, corners: number, options: CdgOptions): Diagnostic[] {
  const { region = 'auto', rows, superpenalty = 0, cells, ip, penalty } = options;
  const given = !isAutomatic(options) && 'the continuous region is given';
  const idle = checkIdle(problem, {
    region: rows !== undefined && 'rows gives the region',
    jumptol: given,
    every: given || (!problem.time && 'this problem is steady'),
    superpenalty: region === 'none' && 'no cell is continuous',
  });
  const others = (problem.steering.method?.options ?? []).flatMap(({ name, namePlace, valuePlace }) => {
    if (name === 'region' && !REGIONS.includes(region)) {
      const formula = problem.definitions.get(region);
      const advice = `Write one such as "let ${region} = 0.9 - x", which is positive where cells are to be continuous, or use auto, all or none.`;
      if (!formula) return error(valuePlace, `There is no scalar let named ${region}. ${advice}`);
      if (holdsUnknown(formula) || holdsTime(formula))
        return error(
          valuePlace,
          `The region ${region} may depend on the position alone. For one that follows the solution, use region=auto.`,
        );
    }
    if (name === 'cells' && cells === 'boxes' && corners === 3)
      return error(namePlace, 'Rectangles fit only a region whose sides all follow the axes. Remove cells=boxes.');
    if (name === 'penalty' && ip === 'symmetric' && penalty < (corners === 3 ? 6 : 3))
      return warning(namePlace, 'So small a penalty may make the symmetric form unstable. Use 10, or ip=nonsymmetric.');
    if (name === 'superpenalty' && superpenalty > LARGEST_PENALTY)
      return warning(
        namePlace,
        'Above 1e10, superpenalty loses the solution in rounding errors. Remove it to get the limit itself.',
      );
    return [];
  });
  return [...idle, ...others];
}

export const accelerationObjection = ({ traits }: Problem): string | undefined =>
  traits.timeOrder > 1 ? 'it takes first derivatives in time only' : undefined;
