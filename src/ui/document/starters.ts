import burgers from '../../../public/examples/burgers-two-fronts.pde?raw';

/** An example's first lines, such as `# group: Name`, which are for the gallery alone. */
export const HEADER = /^(?:#\s*(?:group|source|picture):.*\n)+/;

/** What a first visit opens on. The other examples load on demand. */
export const FIRST_EXAMPLE = burgers.replace(HEADER, '');

export const NEW_PROBLEM = `title My problem
x in [0, 1]
t in [0, 1]
param D = 0.1 in [0.01, 1] log

u_t = D*u_xx

u = sin(pi*x) at t = 0
u = 0 on boundary
`;
