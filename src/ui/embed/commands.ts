/** The messages that a page may send to the view that it embeds. docs/sharing.md describes them. */
import type { Slider } from '../../problem/problem.js';
import type { Plan } from '../../run/events.js';

export const PROTOCOL = 1;

export type Command =
  | { readonly type: 'set'; readonly name: string; readonly value: number }
  | { readonly type: 'seek'; readonly t: number }
  | { readonly type: 'play' | 'pause' | 'hello' };

export interface Refusal {
  readonly type: 'error';
  readonly message: string;
}

/** Anything else that arrives is meant for someone else. */
export const isAddressed = (data: unknown): data is Record<string, unknown> =>
  typeof data === 'object' && data !== null && 'fluxion' in data;

const refusal = (message: string): Refusal => ({ type: 'error', message });
const isNumber = (value: unknown): value is number => Number.isFinite(value);

function readSet({ name, value }: Record<string, unknown>, sliders: readonly Slider[]): Command | Refusal {
  const slider = sliders.find((other) => other.name === name);
  if (!slider) {
    const names = sliders.map((other) => other.name).join(', ');
    return refusal(names ? `"name" must be one of the parameters: ${names}.` : 'This problem has no parameters.');
  }
  if (!isNumber(value)) return refusal('"value" must be a finite number.');
  if (slider.ranged && (value < slider.min || value > slider.max))
    return refusal(`${slider.name} must lie in [${slider.min}, ${slider.max}], and ${value} does not.`);
  return { type: 'set', name: slider.name, value };
}

export function readCommand(
  message: Record<string, unknown>,
  sliders: readonly Slider[],
  time: Plan['time'],
): Command | Refusal {
  const { fluxion, type, t } = message;
  if (fluxion !== PROTOCOL) return refusal(`This view speaks version ${PROTOCOL}: send "fluxion": ${PROTOCOL}.`);
  if (type === 'play' || type === 'pause' || type === 'hello') return { type };
  if (type === 'set') return readSet(message, sliders);
  if (type !== 'seek') return refusal('"type" must be set, play, pause, seek or hello.');
  if (!time) return refusal('This problem has no time.');
  if (!isNumber(t) || t < time.from || t > time.to)
    return refusal(`"t" must be a number in [${time.from}, ${time.to}].`);
  return { type, t };
}
