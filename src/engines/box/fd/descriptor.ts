import { defineEngine } from '../../engine.js';
import { boxObjection, inspectBox } from './checks.js';
import { OPTIONS } from './options.js';

export const boxFd = defineEngine({
  name: 'fd',
  title: 'Finite differences',
  summary: 'Conservative differences of order 2 on a tensor grid, refined by Richardson’s estimate',
  source:
    'P. Wesseling, MGD1: a robust and efficient multigrid method; H. L. Stone, Iterative solution of implicit approximations of multidimensional partial differential equations',
  options: OPTIONS,
  takesSolver: true,
  objection: boxObjection,
  reason: ({ space, region }) =>
    region
      ? 'the sides of the domain follow the lines of a grid'
      : `the domain is a box in ${space.length === 2 ? 'two' : 'three'} variables`,
  inspect: inspectBox,
  fixedBy: ({ adapt }) => (adapt ? undefined : 'adapt=off'),
  habits: ({ time, traits }) => ({
    checksItself: !time,
    checkFactor: 1 / 10,
    stepper: traits.timeOrder > 1 ? 'radau' : undefined,
  }),
  load: () => import('./solve.js'),
});
