/** A number as one would type it in a problem: 0.25, 1200, 3.1e-5. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'undefined' : value > 0 ? '∞' : '-∞';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-3 && size < 1e6)) return String(rounded);
  return rounded.toExponential().replace('e+', 'e');
}

/** An error or a tolerance, always with an exponent so that two can be compared at a glance. */
export const formatError = (value: number): string =>
  Number.isFinite(value) && value !== 0
    ? Number(value.toPrecision(2)).toExponential().replace('e+', 'e')
    : formatNumber(value);

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const escapeHtml = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
