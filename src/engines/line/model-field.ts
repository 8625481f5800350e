import type { LineField } from '../../field/field.js';
import type { LineModel } from './model.js';

/** The problem's unknowns as one field, from a field of the model's fields and the values of its scalars. */
export function problemField({ slots, fields }: LineModel, ofFields: LineField, scalars: ArrayLike<number>): LineField {
  if (slots.length === fields.length && slots.every((slot, k) => slot === k)) return ofFields;
  const width = ofFields.degree + 1;
  const coefficients = new Float64Array((ofFields.breaks.length - 1) * slots.length * width);
  for (let cell = 0; cell + 1 < ofFields.breaks.length; cell++) {
    slots.forEach((slot, k) => {
      const [from, to] = [(cell * fields.length + slot) * width, (cell * slots.length + k) * width];
      if (slot < fields.length) coefficients.set(ofFields.coefficients.subarray(from, from + width), to);
      else coefficients[to] = scalars[slot - fields.length];
    });
  }
  return { ...ofFields, components: slots.length, coefficients };
}

/** A figure for each of the problem's unknowns, from one for each of the model's fields. Scalars get 0. */
export const byUnknown = ({ slots, fields }: LineModel, byField: ArrayLike<number>): Float64Array =>
  Float64Array.from(slots, (slot) => (slot < fields.length ? byField[slot] : 0));
