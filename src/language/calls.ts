/** Checks a call of a built-in function, and gives `sum`, `diff`, `table` and `pow` their own forms. */
import { plainName } from './brackets.js';
import type { Place } from './diagnostic.js';
import { LIMITS } from './limits.js';
import { ARITY } from './scope.js';
import { fail, miscount, type Term } from './syntax.js';

/** These act on the one factor that follows them, as in `Δu v`. */
export const OPERATORS: readonly string[] = ['grad', 'div', 'lap', 'dn'];

function variablesOfDiff(args: readonly Term[]): string[] {
  const by: string[] = [];
  for (const arg of args) {
    const order = arg.kind === 'number' && by.length > 0 && Number.isInteger(arg.value) ? arg.value : 0;
    if (order > LIMITS.derivativeOrder)
      fail(arg.place, `The limit on the order of a derivative is ${LIMITS.derivativeOrder}.`);
    if (order > 0) by.push(...Array<string>(order - 1).fill(by[by.length - 1]));
    else
      by.push(
        plainName(arg) ?? fail(arg.place, 'diff takes a formula, a variable and a whole order, as in diff(u, x, 2).'),
      );
  }
  return by;
}

function tableCall([file, ...rest]: readonly Term[], place: Place): Term {
  const [columns, parts] = [rest.filter((part) => part.kind === 'text'), rest.filter(({ kind }) => kind !== 'text')];
  if (file?.kind !== 'text' || columns.length > 1 || parts.length > 2)
    fail(place, 'A table is written table("k.csv"), table("k.csv", t) or table("k.csv", t, "name of a column").');
  return { kind: 'table', file: file.text, column: columns.at(0)?.text, parts, place };
}

function plainCall(name: string, parts: readonly Term[], place: Place): Term {
  if (name === 'table') return tableCall(parts, place);
  const [least, most] = ARITY.get(name) ?? [1, 1];
  if (parts.length < least || parts.length > most) {
    const wanted = `${least === most ? '' : 'at least '}${least} ${least === 1 ? 'argument' : 'arguments'}`;
    const hint = name === 'min' || name === 'max' ? ` Over the domain, use ${name}imum(...).` : '';
    miscount(place, `${name} takes ${wanted}, but has ${parts.length} here.${hint}`);
  }
  const [first, ...rest] = parts;
  if (name === 'pow') return { kind: 'power', parts, place };
  if (name === 'diff') return { kind: 'derivative', by: variablesOfDiff(rest), parts: [first], place };
  if (name !== 'sum') return { kind: 'builtin', name, parts, place };
  const counter =
    plainName(first) ?? fail(first.place, 'A sum starts with the name of its counter: sum(k, 1, 50, term).');
  return { kind: 'series', counter, parts: rest, place };
}

/** `power` is the 2 of `sin^2(x)`. */
export function builtinCall(name: string, args: readonly Term[], power: Term | undefined, place: Place): Term {
  const call = plainCall(name, args, place);
  if (!power) return call;
  if (name === 'lap' && power.kind === 'number' && power.value === 2)
    return { kind: 'builtin', name, parts: [call], place };
  if (power.kind === 'sum' || OPERATORS.includes(name)) {
    const inverse = ['sin', 'cos', 'tan'].includes(name) ? `a${name}(x) for the inverse, or ` : '';
    fail(place, `This power of ${name} is ambiguous. Write ${inverse}${name}(x)^n for a power of its value.`);
  }
  return { kind: 'power', parts: [call, power], place };
}
