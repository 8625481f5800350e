/** Decides whether brackets after a name give a point, as in `u(1, t)`, or a factor, as in `u(1 - u)`. */
import type { Place } from './diagnostic.js';
import type { Scope } from './scope.js';
import { fail, miscount, namesIn, type Term } from './syntax.js';

export type Reading = 'itself' | 'point' | 'factor';

function baseOf(term: Term): string | undefined {
  if (term.kind === 'name') return term.name;
  return term.kind === 'derivative' || term.kind === 'primed' ? baseOf(term.parts[0]) : undefined;
}

/** With `u(x = 0, t)` and `u(t = 0)` put as plain arguments in their order. */
export function inPosition(args: Term[], scope: Scope): Term[] {
  const all = [...scope.space, ...(scope.timed ? ['t'] : [])];
  const named = args.flatMap((arg): [string, Term][] => {
    const name = arg.kind === 'comparison' && arg.signs.join() === '==' ? plainName(arg.parts[0]) : undefined;
    return name !== undefined && all.includes(name) ? [[name, arg.parts[1]]] : [];
  });
  if (named.length === 0) return args;
  const values = new Map(named);
  const plain = args.length === all.length ? args : [];
  if (plain.length === 0 && named.length < args.length) return args;
  return all.map(
    (name, i): Term => values.get(name) ?? plain[i] ?? { kind: 'name', name, parts: [], place: args[0].place },
  );
}

export function readingOf(head: Term, args: readonly Term[], scope: Scope, place: Place): Reading {
  const name = baseOf(head);
  const declaration = scope.declared.get(name ?? '');
  const isUnknown = declaration ? declaration.role === 'unknown' : name !== undefined && !scope.settled;
  const ambiguous = (): never =>
    fail(
      place,
      `This is ambiguous: it could be a product, or ${name} as a function. Write ${name}*(...) for the product, or define "let ${name}(s) = ...".`,
    );
  const fixed =
    declaration?.role === 'parameter' ||
    (declaration?.role === 'definition' && !scope.varying.has(name ?? '') && !scope.evolving.has(name ?? ''));
  if (fixed && scope.settled) {
    return args.every((arg) => scope.declared.get(plainName(arg) ?? '')?.role === 'variable') ? ambiguous() : 'factor';
  }
  if (!isUnknown && declaration?.role !== 'definition') return args.length === 1 || declaration ? 'factor' : 'point';

  const all = [...scope.space, ...(scope.timed ? ['t'] : [])];
  const own = declaration?.args ?? all;
  const plain = args.map((arg) => (arg.kind === 'name' ? arg.name : ''));
  const inOrder = !plain.includes('') && all.filter((variable) => plain.includes(variable)).join() === plain.join();
  if (inOrder && (scope.settled || declaration)) return 'itself';
  if (!scope.settled) return 'point';

  const example = `${name}(${own.join(', ')})`;
  if (args.length !== 1) {
    const swapped =
      args.length === own.length &&
      scope.timed &&
      (plain.slice(0, -1).includes('t') || scope.space.includes(plain.at(-1) ?? ''));
    if (swapped && plain.indexOf('t') === plain.lastIndexOf('t'))
      fail(place, `The arguments of ${name} come in the order ${example}, with time last.`);
    // Too many may mean that a variable lacks its interval, which is better said once.
    if (args.length === own.length || (args.length > own.length && !declaration?.args)) return 'point';

    miscount(
      place,
      `A value of ${name} is written ${example}, with ${own.length} ${own.length === 1 ? 'argument' : 'arguments'}, not ${args.length}.`,
    );
  }
  const names = namesIn(args);
  const evolves = names.some((inner) => scope.evolving.has(inner));
  const moves = names.some((inner) => own.includes(inner));
  const compound = args[0].kind === 'sum' && args[0].parts.length > 1;
  if (!isUnknown) {
    if (own.length === 1 && !evolves && !moves && !compound) return 'point';
    // With f = sin(x), f(x - t) may be meant as a shift; f(1 - u) cannot.
    return evolves && compound ? 'factor' : ambiguous();
  }
  if (own.length === 0) return 'factor';
  if (own.length > 1) {
    const delayed = compound && plainName(args[0].parts[0]) === 't';
    if (evolves || (compound && !delayed)) return 'factor';
    fail(place, `A value of ${name} needs all of its arguments, as in ${example}. For a product, write ${name}*(...).`);
  }
  if (evolves && !(moves && own[0] === 't')) return 'factor';
  if (evolves || (compound && moves && own[0] !== 't')) {
    fail(
      place,
      `This is ambiguous: it could be a product or a value of ${name} elsewhere. Write ${name}*(...) for the product, or name the argument with let.`,
    );
  }
  return 'point';
}

export const plainName = (term: Term): string | undefined => (term.kind === 'name' ? term.name : undefined);
