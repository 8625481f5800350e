// Reads and checks the `#>` lines of a case. README.md lists their forms.
import type { Diagnostic } from '../../language/diagnostic.js';
import type { Output, SolveResult } from '../result.js';

/** Returns what was seen instead, if the claim does not hold. */
type Check = (result: SolveResult) => string | undefined;

const CLAIM_LINE = /^#>(.*)/gm;

function numberIn(word: string): number {
  const value = Number(word);
  if (!Number.isFinite(value)) throw new Error(`"${word}" in a claim is not a number`);
  return value;
}

function conditionOf(text: string): (x: number) => boolean {
  const [, value, margin, percent] = /^= (\S+) within ([^\s%]+)(%?)$/.exec(text) ?? [];
  if (value) {
    const allowed = numberIn(margin) * (percent ? Math.abs(numberIn(value)) / 100 : 1);
    return (x) => Math.abs(x - numberIn(value)) <= allowed;
  }
  const [, low, high] = /^in \[(\S+), ?(\S+)\]$/.exec(text) ?? [];
  if (low) return (x) => numberIn(low) <= x && x <= numberIn(high);
  const [, side, orEqual, bound] = /^([<>])(=?) (\S+)$/.exec(text) ?? [];
  if (!side) throw new Error(`"${text}" in a claim is not a condition`);
  return (x) => (x === numberIn(bound) ? orEqual !== '' : x < numberIn(bound) === (side === '<'));
}

function outputsAt(outputs: readonly Output[], when: string | undefined): readonly Output[] {
  if (when === undefined) return outputs.slice(-1);
  if (when === 'all') return outputs;
  return outputs.filter(({ t }) => t !== null && Math.abs(t - numberIn(when)) <= 1e-9 * Math.abs(t));
}

function lookUp(source: unknown, [key, ...rest]: readonly string[]): number {
  if (key === undefined) return typeof source === 'number' ? source : NaN;
  return typeof source === 'object' && source !== null ? lookUp(Reflect.get(source, key), rest) : NaN;
}

function figures(result: SolveResult, path: readonly string[], when: string | undefined): number[] {
  if (path[0] === 'stats') return [lookUp(result, path)];
  return outputsAt(result.outputs, when).map((output) =>
    path[0] === 'effectivity' ? output.estimate / lookUp(output.errors, [path[1], 'l2']) : lookUp(output, path),
  );
}

const says = ({ message }: Diagnostic, words: string): boolean =>
  words.split('|').some((word) => message.toLowerCase().includes(word.trim().toLowerCase()));

const summary = ({ status, diagnostics }: SolveResult): string =>
  [status, ...diagnostics.map(({ severity, line, message }) => `${severity} at line ${line}: ${message}`)].join('; ');

function checkOf(claim: string): Check {
  const [, status, line, words = ''] = /^status (\w+)(?: line (\d+))?(?: mentions (.+))?$/.exec(claim) ?? [];
  if (status) {
    const fits = (d: Diagnostic): boolean => d.severity === 'error' && (!line || d.line === +line) && says(d, words);
    return (result) =>
      result.status === status && (status === 'ok' || result.diagnostics.some(fits)) ? undefined : summary(result);
  }
  const [, warning] = /^warns (.+)$/.exec(claim) ?? [];
  if (warning) {
    return (result) =>
      result.diagnostics.some((d) => d.severity === 'warning' && says(d, warning)) ? undefined : summary(result);
  }
  const [, method] = /^method is (\S+)$/.exec(claim) ?? [];
  if (method) return (result) => (result.method === method ? undefined : String(result.method));

  const [, path = '', when, condition = claim] = /^(\S+)(?: at (\S+))? (.+)$/.exec(claim) ?? [];
  const holds = conditionOf(condition);
  return (result) => {
    const values = figures(result, path.split('.'), when);
    if (values.length === 0) return 'no such output';
    return values.every((x) => Number.isFinite(x) && holds(x)) ? undefined : values.join(', ');
  };
}

/** The text that the solver gets. Its lines keep their numbers. */
export const withoutClaims = (text: string): string => text.replace(CLAIM_LINE, '');

/** Each claim of the text that the result does not bear out, with what was seen. Throws on a claim it cannot read. */
export function brokenClaims(text: string, result: SolveResult): string[] {
  const claims = Array.from(text.matchAll(CLAIM_LINE), ([, claim]) => claim.trim().replace(/\s+/g, ' '));
  if (claims.length === 0) throw new Error('the case claims nothing');
  if (!claims.some((claim) => claim.startsWith('status '))) claims.unshift('status ok');
  return claims.flatMap((claim) => {
    const seen = checkOf(claim)(result);
    return seen === undefined ? [] : [`${claim}: saw ${seen}`];
  });
}
