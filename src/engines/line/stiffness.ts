/** The coefficient of a fourth derivative, and its sign. */
import { error, type Diagnostic } from '../../language/index.js';
import { uniformMesh } from '../../numerics/mesh/line.js';
import { div, neg, partial, unknown, ZERO, type Expr } from '../../symbolic/index.js';
import { figure } from '../task.js';
import { firstCheck } from '../time/timetable.js';
import { failedSign } from './diffusion.js';
import { atStart, genericValue, samplerOf, startTime } from './formulas.js';
import type { LineModel } from './model.js';

/** The equation that holds a field's space derivatives: its own, or that of its rate. */
export function governing({ fields }: LineModel, field: number): number {
  return fields.findLastIndex(({ source }) => source === fields[field].source);
}

/** ρ in u_t + ρ u_xxxx + … = 0, likewise with u_tt, or just the coefficient of u_xxxx where there is no time derivative. */
export function stiffnessOf(model: LineModel, field: number): Expr {
  const equation = governing(model, field);
  const { residual } = model.equations[equation];
  const [leading, mass] = [
    partial(residual, unknown(field, [4, 0, 0, 0])),
    partial(residual, unknown(equation, [0, 0, 0, 1])),
  ];
  return mass === ZERO ? leading : div(leading, mass);
}

export function wrongSigns(model: LineModel): Diagnostic[] {
  const points = uniformMesh(model.from, model.to, 400).subarray(1, 400);
  return model.fields.flatMap(({ role, evolves, name }, field) => {
    const stiffness = stiffnessOf(model, field);
    if (role !== 'own' || stiffness === ZERO) return [];
    const [negative, positive] = [stiffness, neg(stiffness)].map((root) =>
      failedSign(samplerOf([atStart(model, root)], model.problem.parameters, startTime(model))(points), 1),
    );
    if (!negative || (!evolves && !positive)) return [];
    const x = model.problem.space[0].name;
    const rate = `${name}_${'t'.repeat(model.problem.unknowns[model.fields[field].source].timeOrder)}`;
    const message = positive
      ? `The problem is ill-posed: the coefficient of the fourth derivative changes sign (it is lowest at ${x} = ${figure(points[negative.point])}). It must keep one sign.`
      : `The problem is ill-posed: the fourth derivative has the wrong sign, so the finest ripples would grow without bound. It must stand as in "${rate} = -${name}_${x.repeat(4)}".`;
    return [error(model.problem.equations[model.fields[field].source].place, message)];
  });
}

/** Of a problem of order 3 or 4: whether it has no fourth derivative to damp short waves. */
export const isDispersive = (model: LineModel): boolean =>
  model.fields.every((_, field) => stiffnessOf(model, field) === ZERO);

/** The length over which the fourth derivative has smoothed the initial values by the first time at which they are checked. */
export function smoothingLength(model: LineModel, field: number): number {
  const { time, outputTimes } = model.problem;
  const stiffness = genericValue(model, stiffnessOf(model, field), (model.from + model.to) / 2, startTime(model));
  return time && stiffness > 0 && model.problem.traits.timeOrder === 1
    ? (stiffness * firstCheck(time, outputTimes)) ** 0.25
    : 0;
}
