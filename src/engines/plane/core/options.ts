/** Options that mean the same in `dg` of second order and of fourth. */
import { LIMITS } from '../../../language/index.js';
import { integer, oneOf, real, type Option } from '../../options.js';

export const cells = oneOf(['boxes', 'triangles'], {
  default: undefined,
  help: 'The shape of the cells where both would fit',
});

export const maxdofs = integer({ min: 3, max: LIMITS.meshUnknowns, default: 200_000, help: 'Cap on the unknowns' });

export const lengthen = real({
  min: 0,
  max: 0.5,
  default: 0.25,
  help: 'Threshold for a longer Euler step, as a share of the one for a shorter step',
});

export function coarsenBy(usual: number): Option<number> {
  const help = 'Threshold for coarsening, as a share of the one for refining, or off';
  const share = real({ min: 0, max: 0.5, default: usual, help });
  return {
    ...share,
    words: ['off'],
    takes: `${share.takes}, or off`,
    read: (value) => (value.kind === 'word' && value.word.toLowerCase() === 'off' ? 0 : share.read(value)),
  };
}
