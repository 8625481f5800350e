// Problem 1 of R. Wang, High Order Adaptive Collocation Software for 1-D Parabolic PDEs: two fronts that merge.
import { compare } from '../compare.js';

/** @param {string} eps */
const text = (eps) => `
x in [0, 1]
t in [0, 1]
param eps = ${eps}

let A = 0.05*(x - 0.5 + 4.95*t)/eps
let B = 0.25*(x - 0.5 + 0.75*t)/eps
let C = 0.5*(x - 0.375)/eps
let m = min(A, min(B, C))
let fronts = (0.1*exp(m - A) + 0.5*exp(m - B) + exp(m - C))/(exp(m - A) + exp(m - B) + exp(m - C))

u_t = eps*u_xx - u*u_x
u = fronts at t = 0
u = fronts on boundary

exact u = fronts
tol 1e-6
verify off
`;

export default () =>
  compare(
    'Two-front Burgers, tol 1e-6, verify off. Error: the L2 norm at t = 1.',
    ['1e-3', '1e-4'].map((eps) => ({
      name: `eps ${eps}`,
      text: text(eps),
      error: ({ errors }) => errors?.u.l2,
      peer: { name: 'BACOLI', variable: 'FLUXION_BACOLI', args: ['burgers', '1e-6', eps], error: ({ error }) => error },
    })),
  );
