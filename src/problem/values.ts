/** Numbers, vectors and matrices of expressions. A vector of one entry is just that entry. */
import type { Place } from '../language/diagnostic.js';
import { fail, miscount } from '../language/syntax.js';
import { apply, mul, total, type Expr } from '../symbolic/index.js';

export type Value = Expr | readonly Value[];

export const isScalar = (value: Value): value is Expr => !Array.isArray(value);
export const entriesOf = (value: Value): readonly Value[] => (isScalar(value) ? [value] : value);
export const vector = (entries: readonly Value[]): Value => (entries.length === 1 ? entries[0] : entries);
export const isMatrix = (value: Value): boolean => !isScalar(value) && !isScalar(value[0]);
export const flattened = (value: Value): Expr[] => (isScalar(value) ? [value] : value.flatMap(flattened));

export const mapped = (value: Value, change: (entry: Expr) => Value): Value =>
  isScalar(value) ? change(value) : value.map((entry) => mapped(entry, change));

export function shapeOf(value: Value): string {
  if (isScalar(value)) return 'a number';
  return isScalar(value[0]) ? `a vector of ${value.length}` : `a ${value.length} by ${value[0].length} matrix`;
}

export function scalar(value: Value, place: Place): Expr {
  if (isScalar(value)) return value;
  return miscount(
    place,
    `A single number is needed here, but this is ${shapeOf(value)}. Take an entry with [1], or use dot or norm.`,
  );
}

export function entrywise(a: Value, b: Value, combine: (p: Expr, q: Expr) => Expr, place: Place): Value {
  if (isScalar(a) && isScalar(b)) return combine(a, b);
  if (shapeOf(a) !== shapeOf(b))
    miscount(
      place,
      `These do not match: one is ${shapeOf(a)} and the other is ${shapeOf(b)}. dot(a, b) and div(a) make a number of vectors.`,
    );
  return entriesOf(a).map((entry, i) => entrywise(entry, entriesOf(b)[i], combine, place));
}

const transposed = (matrix: Value): Value[] =>
  entriesOf(entriesOf(matrix)[0]).map((_, j) => entriesOf(matrix).map((row) => entriesOf(row)[j]));

/** Contracts the last index of a with the first of b. */
export function dot(a: Value, b: Value, place: Place): Value {
  const inner = isMatrix(a) ? entriesOf(a)[0] : a;
  if (entriesOf(inner).length !== entriesOf(b).length)
    miscount(place, `The sizes do not match: ${shapeOf(a)} cannot be multiplied with ${shapeOf(b)} like this.`);
  if (isMatrix(a)) return entriesOf(a).map((row) => dot(row, b, place));
  if (isMatrix(b)) return transposed(b).map((column) => dot(a, column, place));
  const right = flattened(b);
  return total(flattened(a).map((entry, i) => mul(entry, right[i])));
}

/** `dotted` when the sign is a raised dot, which between two vectors is their scalar product. */
export function times(a: Value, b: Value, dotted: boolean, place: Place): Value {
  if (isScalar(a)) return mapped(b, (entry) => mul(a, entry));
  if (isScalar(b)) return mapped(a, (entry) => mul(entry, b));
  if (!dotted && !isMatrix(a) && !isMatrix(b))
    fail(place, 'Two vectors cannot be multiplied with *. Write dot(a, b) or outer(a, b).');
  return dot(a, b, place);
}

export function outer(a: Value, b: Value, place: Place): Value {
  if (isMatrix(a) || isMatrix(b) || isScalar(a) !== isScalar(b))
    fail(place, `outer takes two vectors, not ${shapeOf(a)} and ${shapeOf(b)}.`);
  return mapped(a, (row) => mapped(b, (column) => mul(row, column)));
}

export const squaredNorm = (value: Value): Expr => total(flattened(value).map((entry) => mul(entry, entry)));

export const norm = (value: Value): Expr => (isScalar(value) ? apply('abs', value) : apply('sqrt', squaredNorm(value)));
