import { expect, test } from 'vitest';
import { SOLVERS as ACCEPTED } from '../../engines/box/fd/options.js';
import { SOLVERS } from './solvers.js';

test('the editor offers the solvers and options that a solver line accepts', () => {
  expect(SOLVERS.map(({ name, options }) => [name, options])).toEqual(
    Object.entries(ACCEPTED).map(([solver, options]) => [
      solver,
      Object.entries(options).map(([name, { help, words }]) => ({ name, help, words })),
    ]),
  );
});
