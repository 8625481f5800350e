// One problem for each family of engines, on a fixed mesh of any size. The second size has ten times the cells.

const UNCHECKED = 'tol abs=1e-4 rel=0.5\nverify off';
const ROD = 'x in [0, 1]\nt in [0, 0.02]\nu = 1 + cos(2*pi*x)/2 at t = 0\nu_x = 0 on boundary\nstepper bdf dt=1e-4';
const SQUARE = 'x in [0, 1]\ny in [0, 1]';
const POISSON = `${SQUARE}\n-lap(u) = exp(x*y)\nu = 0 on boundary`;
const CONVECTION = `${SQUARE}\n-0.05*lap(u) + u_x + u_y = 1\nu = 0 on boundary`;
const PLATE = `${SQUARE}\nlap(lap(u)) = 1\nu = 0 on boundary\ndn(u) = 0 on boundary`;
const DISPLACEMENT = `${SQUARE}
t in [0, 0.1]
unknown c, p
let v = -(1 + c)*grad(p)
div(v) = 0
c_t + dot(v, grad(c)) - 0.01*lap(c) = 0
p = 1 - x on boundary
dn(c) = 0 on boundary
c = exp(-30*((x - 0.4)^2 + (y - 0.5)^2)) at t = 0
stepper euler dt=0.02`;

/** @param {string} problem @param {string} method @returns {(cells: number) => string} */
const onLine = (problem, method) => (cells) => `${problem}\nmethod ${method} adapt=off\nmesh ${cells}\n${UNCHECKED}`;

/** @param {string} problem @param {string} method @returns {(cells: number) => string} */
const inPlane = (problem, method) => (cells) =>
  `${problem}\nmethod ${method} adapt=off\nmesh ${cells}, ${cells}\n${UNCHECKED}`;

/** A ring of cells that react and exchange with their neighbours. @param {number} count */
const ring = (count) =>
  Array.from({ length: count }, (_, k) => {
    const [before, own, after] = [count - 1, 0, 1].map((shift) => `c${(k + shift) % count}`);
    return `${own}' = ${before} - 2*${own} + ${after} + ${own}*(1 - ${own})\n${own}(0) = ${1 + (k % 3)}`;
  }).join('\n') + '\nt in [0, 2]\nstepper bdf dt=1e-2\nverify off';

const FISHER = `${ROD}\nu_t = u_xx + u*(1 - u)`;

export const FAMILIES = [
  { name: 'ode', sizes: [6, 60], textAt: ring },
  { name: 'bspline', sizes: [100, 1000], textAt: onLine(FISHER, 'bspline') },
  { name: 'fd on a line', sizes: [400, 4000], textAt: onLine(FISHER, 'fd') },
  { name: 'hermite', sizes: [40, 400], textAt: onLine(`${ROD}\nu_t = -1e-3*u_xxxx\nu_xxx = 0 on boundary`, 'hermite') },
  { name: 'fd on a box', sizes: [128, 406], textAt: inPlane(POISSON, 'fd') },
  { name: 'osc', sizes: [32, 101], textAt: inPlane(POISSON, 'osc') },
  { name: 'dg', sizes: [16, 51], textAt: inPlane(CONVECTION, 'dg degree=3') },
  { name: 'dg, fourth order', sizes: [12, 38], textAt: inPlane(PLATE, 'dg degree=3') },
  { name: 'cdg', sizes: [24, 76], textAt: inPlane(CONVECTION, 'cdg') },
  { name: 'fitted-dg', sizes: [24, 76], textAt: inPlane(CONVECTION, 'fitted-dg') },
  { name: 'miscible', sizes: [16, 51], textAt: inPlane(DISPLACEMENT, 'miscible') },
];
