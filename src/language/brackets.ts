/** Decides whether brackets after a name give a point, as in `u(1, t)`, or a factor, as in `u(1 - u)`. */
import type { Place } from './diagnostic.js';
import type { Scope } from './scope.js';
import { fail, miscount, namesIn, type Term } from './syntax.js';

export type Reading = 'itself' | 'point' | 'factor';

function baseOf(term: Term): string | undefined {
  if (term.kind === 'name') return term.name;
  return term.kind === 'derivative' || term.kind === 'primed' ? baseOf(term.parts[0]) : undefined;
}

export function readingOf(head: Term, args: readonly Term[], scope: Scope, place: Place): Reading {
  const name = baseOf(head);
  const declaration = scope.declared.get(name ?? '');
  const isUnknown = declaration ? declaration.role === 'unknown' : name !== undefined && !scope.settled;
  if (!isUnknown && declaration?.role !== 'definition') return args.length === 1 || declaration ? 'factor' : 'point';

  const all = [...scope.space, ...(scope.timed ? ['t'] : [])];
  const own = declaration?.args ?? all;
  const plain = args.map((arg) => (arg.kind === 'name' ? arg.name : ''));
  const inOrder = !plain.includes('') && all.filter((variable) => plain.includes(variable)).join() === plain.join();
  if (inOrder && (scope.settled || declaration)) return 'itself';
  if (!scope.settled) return 'point';

  const example = `${name}(${own.join(', ')})`;
  if (args.length !== 1) {
    if (args.length === own.length) return 'point';
    if (!scope.timed && args.length === own.length + 1)
      fail(place, `${name} has a time here, but the problem has none. Add a line such as "t in [0, 1]".`);
    miscount(
      place,
      `A value of ${name} is written ${example}, with ${own.length} ${own.length === 1 ? 'argument' : 'arguments'}, not ${args.length}.`,
    );
  }
  const names = namesIn(args);
  const evolves = names.some((inner) => scope.evolving.has(inner));
  const moves = names.some((inner) => own.includes(inner));
  const compound = args[0].kind === 'sum' && args[0].parts.length > 1;
  if (!isUnknown) return own.length === 1 && args[0].kind === 'number' ? 'point' : 'factor';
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
