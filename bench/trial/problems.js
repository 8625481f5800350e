// Manufactured problems as text. Each is a well-posed one of size about 1, scaled by L in space, T in time and A in value.
import { Dice } from './dice.js';
import { ball, box, line, region, ring } from './domains.js';

/**
 * @typedef {import('./domains.js').Domain} Domain
 * @typedef {object} Sample
 * @property {number} seed
 * @property {string} kind
 * @property {number} dimension
 * @property {string} text It reports `size_u` and `peak_u`, the root mean square and the largest size of each exact solution, and `volume`.
 * @property {{ absolute?: number, relative: number }} tolerance With no `tol` line there is no absolute part.
 */

/** A smooth shape of size about 1. `sharpest` is the least width of a layer. @param {Dice} dice @param {Domain} domain @param {string} s @param {number} sharpest */
function shape(dice, { variables, periodic, radial }, s, sharpest) {
  const { between, spread, pick } = dice;
  const names = variables.map((name) => name.toUpperCase());
  const across = names.map((name, i) => `${i === 0 ? 1 : between(-0.8, 0.8)}*${name}`).join(' + ');
  const distance = names.map((name) => `(${name} - ${between(0.2, 0.6)} - ${between(0, 0.3)}*${s})^2`).join(' + ');
  const [waves, width] = [between(1, names.length > 1 ? 6 : 12), spread(sharpest, 0.3)];
  if (periodic) return `exp(${between(0.3, 1.5)}*(sin(2*pi*(${pick([1, 2])}*X - ${between(0, 1)}*${s})) - 1))`;
  if (radial) return pick([`cos(${waves}*X)*exp(-${s}) + 0.3`, `exp(-${between(2, 60)}*X^2)*(1 + ${s})`]);
  return pick([
    `sin(${waves}*(${across}) + ${between(0, 5)}*${s} + 1)`,
    `${names.map((name) => `cos(${between(1, 5)}*${name} + 0.4)`).join('*')}*exp(-${between(0, 2)}*${s})`,
    `tanh((${across} - 0.3 - ${between(0, 0.3)}*${s})/${width})`,
    `exp(-(${distance})/${Math.max(width, 0.1 * names.length)}^2)*cos(${between(0, 6)}*${s}) + 0.2`,
    `1/(1 + ${between(1, 30 / names.length ** 2)}*(${distance}))`,
    `exp((X - 1.2)/${Math.max(width, 0.1)}) + cos(${across} + ${s})`,
    ...(names.length === 1 ? [`exp((X - 1)/${width / 3}) - X*cos(${s})`] : []),
  ]);
}

/** −div(k grad u) or −k lap u, in one of its spellings. @param {Dice} dice @param {Domain} domain @param {string} u @param {number} k @param {boolean} evolves */
function diffusion({ pick, between }, { variables, periodic, radial }, u, k, evolves) {
  const sum = (/** @type {(x: string) => string} */ term) => `(${variables.map(term).join(' + ')})`;
  const varying = `(1 + ${between(0.2, 2)}*${periodic ? 'sin(pi*X)' : 'X'}^2)`;
  const nonlinear = `(1 + ${between(0.1, 1)}*(${u}/A)^2)`;
  const bump = `(1 + 3*exp(-((X - ${between(0.25, 0.35)})/${variables.length > 1 ? 0.1 : 0.02})^2))`;
  const factor = pick([varying, bump, nonlinear]);
  // With no time derivative, a factor in u before lap(u) could allow several solutions.
  const outer = pick([varying, bump, evolves ? nonlinear : varying]);
  const invariant = [`lap(${u})`, `∇²${u}`, `div(${factor}*grad(${u}))`, `${outer}*lap(${u})`];
  const written = [
    sum((x) => `${u}_${x}${x}`),
    sum((x) => `d^2${u}/d${x}^2`),
    sum((x) => `(${factor}*${u}_${x})_${x}`),
    ...(variables.length === 2
      ? [`div([[2, 0.5], [0.5, 1]]*grad(${u}))`, `(${u}_xx + ${between(0.1, 1)}*${u}_yy)`]
      : []),
  ];
  return `-${k}*L^2*${pick(radial ? invariant : [...invariant, ...written])}`;
}

/** Monotone, so that a steady problem has one solution. @param {Dice} dice @param {string} u */
const reaction = ({ pick, between }, u) =>
  pick([u, u, `${between(1, 30)}*${u}`, `${u}*(${u}/A)^2 + ${u}`, `A*sinh(${u}/A)`, `${u} + ${u}/(1 + (${u}/A)^2)`]);

/** @param {string} left @param {string} place */
const matched = (left, place) => `${left} = exact(${left}) ${place}`;

/** @param {Dice} dice @param {string} u @param {boolean} timed @param {number} dimension */
const anyCondition = ({ pick, between }, u, timed, dimension) =>
  pick([
    u,
    u,
    u,
    `dn(${u})`,
    `L*dn(${u}) + ${between(0.2, 10)}*${u}`,
    `L*dn(${u}) + ${u}*(${u}/A)^2`,
    ...(timed && dimension === 1 ? [`T*${u}_t + L*dn(${u})`] : []),
  ]);

/** With no time derivative, a given slope under a diffusivity k(u) may allow several solutions. A given flux allows one. @param {string} condition @param {string} operator */
function onFlux(condition, operator) {
  const diffusivity = /\(1 \+ [\d.]+\*\([uv]\/A\)\^2\)/.exec(operator)?.[0];
  return diffusivity && !operator.startsWith('T') ? condition.replace('dn(', `${diffusivity}*dn(`) : condition;
}

/**
 * @typedef {{ kind: string, operators: Record<string, string>, conditions: string[], sharpest: number, waves?: boolean }} Equations
 * @typedef {(dice: Dice, domain: Domain, timed: boolean) => Equations} Family
 */

/** @type {Family} */
function secondOrder(dice, domain, timed) {
  const { chance, between, spread, pick } = dice;
  const dimension = domain.variables.length;
  const names = chance(dimension < 3 ? 0.25 : 0) ? ['u', 'v'] : ['u'];
  const convects = !domain.radial && chance(0.4);
  // Against a flow, a flux at the inflow would make the problem all but singular.
  const given = names.map((u) =>
    domain.parts.map(() => (convects ? u : anyCondition(dice, u, timed && u === 'u', dimension))),
  );
  const operators = names.map((u, k) => {
    const flow = domain.variables.map((x) => ` + (${between(-2, 2)})*L*${u}_${x}`).join('');
    const carried = convects ? pick([flow, flow, ...(timed ? [` + L*(${u}/A)*${u}_x`] : [])]) : '';
    const strength = carried === flow ? spread(dimension > 1 ? 0.01 : 1e-3, 1) : spread(0.1, 2);
    const coupling = names.length > 1 ? ` ${k === 0 ? '+' : '-'} 2*${names[1 - k]}` : '';
    const rate = timed && (k === 0 || chance(0.7)) ? `T*${pick([`${u}_t`, `d${u}/dt`, `∂${u}/∂t`])} ` : '';
    return [
      u,
      `${rate}${diffusion(dice, domain, u, strength, rate !== '')}${carried} + ${reaction(dice, u)}${coupling}`,
    ];
  });
  const conditions = operators.flatMap(([, operator], k) =>
    domain.parts.map((part, i) => matched(onFlux(given[k][i], operator), part)),
  );
  const sharpest = [0.005, timed ? 0.08 : 0.03, 0.25][dimension - 1];
  return {
    kind: names.length > 1 ? 'system' : 'second order',
    operators: Object.fromEntries(operators),
    conditions,
    sharpest,
  };
}

/** @type {Family} */
function wave(dice, { parts }) {
  const { between, pick } = dice;
  const u = `T^2*u_tt - ${between(0.3, 2)}*L^2*lap(u)${pick(['', ' + T*u_t', ' + A*sin(u/A)'])}`;
  const conditions = parts.map((part) => matched(pick(['u', 'u', 'dn(u)']), part));
  return { kind: 'wave', operators: { u }, conditions, sharpest: 0.15, waves: true };
}

/** @type {Family} */
function transport({ between, pick }, { parts }) {
  const u = `T*u_t + L*${pick([`${between(0.3, 2)}*u_x`, '((1 + sin(pi*X)^2)*u)_x'])}${pick(['', ' + u'])}`;
  return {
    kind: 'transport',
    operators: { u },
    conditions: parts.slice(0, 1).map((part) => matched('u', part)),
    sharpest: 0.08,
  };
}

/** @type {Family} */
function fourthOrder(dice, { variables, parts, straight, periodic }, timed) {
  const { pick, spread } = dice;
  const flat = variables.length > 1;
  const leading = pick(
    flat
      ? ['lap(lap(u))', '(u_xxxx + 2*u_xxyy + u_yyyy)']
      : ['u_xxxx', 'diff(u, x, 4)', ...(periodic ? [] : ['((1 + X)*u_xx)_xx'])],
  );
  const u = `${timed ? 'T*u_t + ' : ''}${spread(0.01, 1)}*L^4*${leading}${pick(['', ' - L^2*lap(u)'])} + ${reaction(dice, 'u')}`;
  const pairs = flat
    ? [
        ['u', 'dn(u)'],
        ...(straight
          ? [
              ['u', 'lap(u)'],
              ['dn(u)', 'dn(lap(u))'],
            ]
          : []),
      ]
    : [
        ['u', 'u_x'],
        ['u', 'u_xx'],
        ['u_x', 'u_xxx'],
        ['u_xx', 'u_xxx'],
      ];
  const everywhere = pick(pairs);
  const conditions = parts.flatMap((part) => (flat ? everywhere : pick(pairs)).map((left) => matched(left, part)));
  return { kind: 'fourth order', operators: { u }, conditions, sharpest: flat ? 0.25 : 0.03 };
}

/** @param {Dice} dice @param {string} operator */
const equationOf = ({ pick }, operator) =>
  pick([
    `${operator} = exact(${operator})`,
    `${operator} = exact(${operator})`,
    `exact(${operator}) - (${operator}) = 0`,
    `(${operator})/A = exact(${operator})/A`,
    `1e-6*(${operator}) = 1e-6*exact(${operator})`,
  ]);

/** One in six is in the plane, and one in a hundred in space. @param {number} seed @returns {Sample} */
export function sampleOf(seed) {
  const dice = new Dice(seed);
  const { pick, chance, spread } = dice;
  const domain =
    seed % 100 === 99
      ? box(dice, 3)
      : seed % 6 === 5
        ? pick([box, region])(dice)
        : pick([line, line, line, line, ring, ball])(dice);
  const dimension = domain.variables.length;
  const timed = chance([0.6, 0.35, 0.3][dimension - 1]);
  const plain = domain.radial ?? dimension === 3;
  const others = plain
    ? []
    : [fourthOrder, fourthOrder, ...(timed ? [wave] : []), ...(timed && dimension === 1 ? [transport] : [])];
  const { kind, operators, conditions, sharpest, waves } = pick([
    ...Array.from({ length: 7 }, () => secondOrder),
    ...others,
  ])(dice, domain, timed);
  const [L, T, A] = [0, 1, 2].map(() => (chance(0.5) ? 1 : spread(1e-9, 1e9)));
  const asked = chance(0.5)
    ? undefined
    : pick(dimension === 1 ? [1e-2, 1e-3, 1e-5, 1e-6] : dimension === 2 ? [1e-2, 1e-4] : [1e-2]);
  const names = Object.keys(operators);
  const lines = [
    `param L = ${L}\nparam T = ${T}\nparam A = ${A}`,
    ...domain.lines,
    ...(timed ? ['t in [0, T]'] : []),
    ...names.flatMap((u) => [
      `exact ${u} = A*(${shape(dice, domain, timed ? '(t/T)' : '0.3', sharpest)})`,
      equationOf(dice, operators[u]),
      ...(operators[u].startsWith('T') ? [matched(u, 'at t = 0')] : []),
      `report size_${u} = sqrt(integral(exact(${u})^2/${domain.weight ?? 1})/volume)\nreport peak_${u} = maximum(abs(exact(${u})))`,
    ]),
    ...(waves ? [matched('u_t', 'at t = 0')] : []),
    ...conditions,
    `report volume = ${domain.radial ? 'L' : 'integral(1)'}`,
    ...(timed && chance(0.3) ? ['output t = 0.01*T, 0.5*T'] : []),
    ...(asked ? [A === 1 ? `tol ${asked}` : `tol abs=${asked}*A rel=${asked}`] : []),
  ];
  return {
    seed,
    kind: `${timed ? 'time' : 'steady'}, ${kind}, ${domain.name}`,
    dimension,
    text: `unknown ${names.join(', ')}\n${lines.join('\n')}\n`,
    tolerance: asked ? { absolute: asked * A, relative: asked } : { relative: dimension === 1 ? 1e-4 : 1e-3 },
  };
}
