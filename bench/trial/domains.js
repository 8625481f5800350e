// Domains about the size of the parameter L. X, Y and Z are the variables over L, and run from about 0 to 1.

/**
 * @typedef {import('./dice.js').Dice} Dice
 * @typedef {object} Domain
 * @property {string} name
 * @property {string[]} variables
 * @property {string[]} lines
 * @property {string[]} parts Places for conditions, which cover the boundary. A later one may narrow an earlier one.
 * @property {boolean} [periodic]
 * @property {boolean} [radial] It has an axis at x = 0, where the solution must be even.
 * @property {string} [weight] That of `integral`, which the norms of errors lack.
 * @property {boolean} [straight] No part of its boundary is curved.
 */

/** @param {Dice} dice @returns {Domain} */
export function line(dice) {
  const shift = dice.pick([0, 0, 0, -1, 20]);
  const [from, to] = shift === 0 ? ['0', 'L'] : [`${shift}*L`, `${shift + 1}*L`];
  const lines = [dice.pick([`x in [${from}, ${to}]`, `${from} < x < ${to}`]), `let X = x/L - (${shift})`];
  return { name: 'line', variables: ['x'], lines, parts: [`at x = ${from}`, `at x = ${to}`], straight: true };
}

/** @returns {Domain} */
export const ring = () => ({
  name: 'ring',
  variables: ['x'],
  lines: ['x in [0, L]', 'let X = x/L', 'periodic x'],
  parts: [],
  periodic: true,
});

/** @param {Dice} dice @returns {Domain} */
export function ball(dice) {
  const [coordinates, weight] = dice.pick([
    ['cylindrical', 'x'],
    ['spherical', 'x^2'],
  ]);
  const lines = ['x in [0, L]', 'let X = x/L', `coordinates ${coordinates}`];
  return { name: 'ball', variables: ['x'], lines, parts: ['at x = L'], radial: true, weight };
}

const SCALED = ['let X = x/L', 'let Y = y/L', 'let Z = z/L'];

/** @param {Dice} dice @param {number} [dimension] @returns {Domain} */
export function box(dice, dimension = 2) {
  const variables = ['x', 'y', 'z'].slice(0, dimension);
  const sides = ['left', 'right', 'bottom', 'top', 'front', 'back'].slice(0, 2 * dimension);
  const intervals = variables.map((name, axis) => `${name} in [0, ${axis === 0 ? 1 : dice.pick([1, 1, 0.5, 1.5])}*L]`);
  return {
    name: dimension === 2 ? 'box' : 'cube',
    variables,
    lines: [...intervals, ...SCALED.slice(0, dimension)],
    parts: dice.chance(0.4) ? ['on boundary'] : sides.map((side) => `on ${side}`),
    straight: true,
  };
}

/** A polygon that is star-shaped about its middle, an L or a disk; at times with a hole. @param {Dice} dice @returns {Domain} */
export function region(dice) {
  const count = dice.pick([3, 4, 5, 7]);
  const corners = Array.from({ length: count }, (_, k) => {
    const [angle, radius] = [(2 * Math.PI * (k + dice.between(0, 0.3))) / count, dice.between(0.42, 0.65)];
    return `(${(0.5 + radius * Math.cos(angle)).toFixed(3)}*L, ${(0.5 + radius * Math.sin(angle)).toFixed(3)}*L)`;
  });
  const polygon = `polygon(${corners.join(', ')})`;
  const shape = dice.pick([polygon, polygon, 'disk(L/2, L/2, L/2)', 'rect(0, 0, L, L) - rect(0.7*L, 0.7*L, L, L)']);
  const holed = dice.chance(0.3);
  return {
    name: 'region',
    variables: ['x', 'y'],
    lines: [`domain ${shape}${holed ? ' - disk(L/2, L/2, 0.1*L) as hole' : ''}`, ...SCALED.slice(0, 2)],
    parts: holed ? ['on boundary', 'on hole'] : ['on boundary'],
    straight: !holed && !shape.startsWith('disk'),
  };
}
