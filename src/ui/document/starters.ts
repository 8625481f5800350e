import burgers from '../../../public/examples/burgers-two-fronts.pde?raw';

/** An example's first line, which names its heading in the menu. */
export const GROUP_LINE = /^#\s*group:\s*(.*\S)\s*?\n/;

/** What a first visit opens on. The other examples load on demand. */
export const FIRST_EXAMPLE = burgers.replace(GROUP_LINE, '');

export const NEW_PROBLEM = `title My problem
x in [0, 1]
t in [0, 1]
param D = 0.1 in [0.01, 1] log

u_t = D*u_xx

u = sin(pi*x) at t = 0
u = 0 on boundary
`;
