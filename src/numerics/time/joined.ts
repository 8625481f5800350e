import type { ImplicitSystem } from './system.js';

/** Two independent systems as one, so that they share their steps. y is the first's unknowns, then the second's. */
export function joined(first: ImplicitSystem, second: ImplicitSystem): ImplicitSystem {
  // The first system reads and writes only its own entries. The second gets views, made once for each array.
  const views = new WeakMap<Float64Array, Float64Array>();
  const tail = (whole: Float64Array): Float64Array => {
    let view = views.get(whole);
    if (!view) views.set(whole, (view = whole.subarray(first.size)));
    return view;
  };
  return {
    size: first.size + second.size,
    owner: Int32Array.from([...first.owner, ...second.owner]),
    residual(t, y, yp, out) {
      first.residual(t, y, yp, out);
      second.residual(t, tail(y), tail(yp), tail(out));
    },
    factor: (t, y, yp, shift) => first.factor(t, y, yp, shift) && second.factor(t, tail(y), tail(yp), shift),
    solve(b) {
      first.solve(b);
      second.solve(tail(b));
    },
    mass(v, out) {
      first.mass(v, out);
      second.mass(tail(v), tail(out));
    },
  };
}
