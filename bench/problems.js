// Problems of R. Wang, High Order Adaptive Collocation Software for 1-D Parabolic PDEs, as texts for a given tolerance.

/** @param {string} exact @returns {(eps: string, tol: number) => string} */
const burgers = (exact) => (eps, tol) => `
x in [0, 1]
t in [0, 1]
param eps = ${eps}
${exact}
u_t = eps*u_xx - u*u_x
u = fronts at t = 0
u = fronts on boundary
exact u = fronts
tol ${tol}
verify off
`;

export const oneFront = burgers('let fronts = 0.5 - 0.5*tanh((x - 0.5*t - 0.25)/(4*eps))');

export const twoFronts = burgers(`
let A = 0.05*(x - 0.5 + 4.95*t)/eps
let B = 0.25*(x - 0.5 + 0.75*t)/eps
let C = 0.5*(x - 0.375)/eps
let m = min(A, min(B, C))
let fronts = (0.1*exp(m - A) + 0.5*exp(m - B) + exp(m - C))/(exp(m - A) + exp(m - B) + exp(m - C))`);

// u1 to u4 at t = 18 and x = 0, 0.1, ..., 1, from BACOLI at degree 10 and tol 1e-12. Degree 9 at 1e-11 agrees to 3e-8.
const REFERENCE = [
  [1.00034252, 0.91739958, 0.64491825, 0.19443844],
  [0.52564367, 0.43822717, 0.59531007, 0.06566891],
  [0.24415412, 0.16313944, 0.59872656, 0.02150708],
  [0.13231292, 0.05640233, 0.58799556, 0.00710008],
  [0.08724351, 0.0180726, 0.56067927, 0.00221126],
  [0.06477872, 0.00519422, 0.51569093, 0.00062503],
  [0.04947185, 0.00129152, 0.45732166, 0.00015642],
  [0.03784408, 0.00027413, 0.39807027, 0.00003442],
  [0.0298938, 0.00005078, 0.35177475, 0.00000671],
  [0.02534014, 0.00000858, 0.32426981, 0.00000118],
  [0.02341226, 0.0000016, 0.31469523, 0.00000024],
];

const PROBES = REFERENCE.flatMap((row, i) => row.map((_, c) => `report p${i}u${c + 1} = u${c + 1}(${i / 10}, t)`));

/** Four equations and an ignition. @param {number} tol */
export const catalytic = (tol) => `
x in [0, 1]
t in [0, 18]
param A1 = 30
param A2 = 30
param D1 = 1.5
param D2 = 1.2
param R = 1000
param r = 0.96
param Pe = 100
let free = 1 - u3 - u4

u1_t = -u1_x + D1*u3 - A1*u1*free + u1_xx/Pe
u2_t = -u2_x + D2*u4 - A2*u2*free + u2_xx/Pe
u3_t = A1*u1*free - D1*u3 - R*u3*u4*free^2 + u3_xx/Pe
u4_t = A2*u2*free - D2*u4 - R*u3*u4*free^2 + u4_xx/Pe

u1 = 2 - r at t = 0
u2 = r at t = 0
u3 = 0 at t = 0
u4 = 0 at t = 0

u1_x/Pe = -(2 - r - u1) at x = 0
u2_x/Pe = -(r - u2) at x = 0
u1_x = 0 at x = 1
u2_x = 0 at x = 1
u3_x = 0 on boundary
u4_x = 0 on boundary

tol ${tol}
verify off
${PROBES.join('\n')}
`;

/** @param {number[]} values In the order of the reference. */
export const catalyticError = (values) => Math.max(...REFERENCE.flat().map((value, i) => Math.abs(values[i] - value)));
