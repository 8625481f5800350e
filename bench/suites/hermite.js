// Example 5.1 of Moore and Rangelova, A posteriori error estimation for hp-adaptivity for fourth-order equations.
import { library, printRow } from '../tools.js';

/** The unknowns on the last grid in their Table 3, at a tolerance of 1e-7 in H2. */
const PAPER = { h: 1774, p: 257, hp: 531 };

/** @param {string} adapt */
const layer = (adapt) => `
x in [0, 1]
exact u = tanh(20*(x - 0.55))
u_xxxx - u_xx + u = exact(u_xxxx - u_xx + u)
u = exact(u) on boundary
u_x = exact(u_x) on boundary
method hermite adapt=${adapt} norm=h2
mesh ${adapt === 'p' ? 30 : 20}
tol abs=1e-7 rel=0
`;

export default async () => {
  const { solve } = await library();
  console.log('\nA tanh layer to 1e-7 in H2, by hermite.');
  printRow(['adapt', 'unknowns', 'paper', 'H2 error', 'theta', 'grids', 'seconds']);
  for (const [adapt, paper] of Object.entries(PAPER)) {
    const { outputs, stats } = await solve(layer(adapt));
    const [{ dofs, errors, figures }] = outputs;
    printRow([
      adapt,
      dofs,
      paper,
      errors?.u.h2?.toExponential(1),
      figures?.theta.toFixed(3),
      stats.remeshes + 1,
      stats.seconds.toFixed(2),
    ]);
  }
};
