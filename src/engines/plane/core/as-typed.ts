/** A coordinate without its rounding, so that a test such as x >= 0.3 holds on the side x = 0.3. */
export function asTyped(x: number, reach: number): number {
  const unit = 10 ** Math.max(0, Math.min(22, 13 - Math.ceil(Math.log10(reach))));
  return Math.round(x * unit) / unit;
}
