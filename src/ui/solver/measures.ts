/** What the page asks of a field of any kind. */
import type { Field } from '../../field/field.js';
import { componentOf } from '../../field/grid.js';
import { normOf, valueAt } from '../../field/line.js';
import { jetsAt, planeNorm } from '../../field/plane.js';

/** A value and its first and second derivatives in the plane. */
const JET = 6;

/** The value of an unknown that does not vary in space. */
export function scalarOf(field: Field, component: number): number {
  if (field.kind === 'line') return valueAt(field, component, field.breaks[0]);
  if (field.kind === 'plane') return jetsAt(field, { cell: 0, r: 0, s: 0 })[JET * component];
  return componentOf(field, component).find((value) => !Number.isNaN(value)) ?? NaN;
}

/** About as many nodes are looked at; a prime, so that they do not line up. */
const SAMPLED_NODES = 1009;

/** A rough norm, cheap enough to take of every frame, and good for comparing them. */
export function roughNorm(field: Field, component: number): number {
  if (field.kind === 'line') return normOf(field, component);
  if (field.kind === 'plane') return planeNorm(field, component);
  const values = componentOf(field, component);
  let squares = 0;
  for (let k = 0; k < SAMPLED_NODES; k++) squares += values[Math.floor((k * values.length) / SAMPLED_NODES)] ** 2 || 0;
  return Math.sqrt(squares / SAMPLED_NODES);
}
