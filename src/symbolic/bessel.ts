let jv: ((order: number, x: number) => number) | undefined;

/** Must be awaited before `besselj` is evaluated. The library is large, so it is loaded only for a text that needs it. */
export async function loadBessel(): Promise<void> {
  if (jv) return;
  const { default: cephes } = await import('cephes');
  await cephes.compiled;
  jv = cephes.jv;
}

export function besselj(order: number, x: number): number {
  if (!jv) throw new Error('besselj was evaluated before loadBessel()');
  // J(-n, x) = (-1)^n J(n, x) for whole n. Derivatives ask for negative orders.
  if (order < 0 && Number.isInteger(order)) return (order % 2 === 0 ? 1 : -1) * besselj(-order, x);
  if (x === 0 && order >= 0) return order === 0 ? 1 : 0;
  try {
    return jv(order, x);
  } catch {
    // Cephes throws on underflow, which happens where the order is far above |x|, and outside the domain.
    return order > Math.abs(x) && (x > 0 || Number.isInteger(order)) ? 0 : NaN;
  }
}
