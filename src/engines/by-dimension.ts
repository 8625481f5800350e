import { error, type Diagnostic } from '../language/index.js';
import type { Problem } from '../problem/problem.js';
import type { Engine } from './engine.js';

interface Division {
  readonly summary: string;
  takesSecond(problem: Problem): boolean;
  /** The problems of each engine, as the start of a sentence. */
  readonly scopes: readonly [string, string];
}

/** Two engines under one name. Each reads its own options, so an option of the other is refused. */
export function eitherOf(first: Engine, second: Engine, division: Division): Engine {
  const engines = [first, second];
  const indexFor = (problem: Problem): number => Number(division.takesSecond(problem));
  return {
    ...first,
    summary: division.summary,
    source: `${first.source}; ${second.source}`,
    options: { ...first.options, ...second.options },
    takesSolver: true,
    objection: (problem) => engines[indexFor(problem)].objection(problem),
    reason: (problem) => engines[indexFor(problem)].reason(problem),
    volunteers: (problem) => engines[indexFor(problem)].volunteers?.(problem) ?? true,
    configure(choice, faults) {
      const found = engines.map((): Diagnostic[] => []);
      const configured = engines.map((engine, i) => engine.configure(choice, found[i]));
      // The problem is first seen in `habits`, which comes before all else that is asked of a configured engine.
      let chosen = 0;
      // What both would say is said at once, even of a text that has other errors.
      const shared = found[0].filter(({ message }) => found[1].some((other) => other.message === message));
      faults.push(...shared);
      return {
        get fixedBy() {
          return configured[chosen].fixedBy;
        },
        habits: (problem) => configured[(chosen = indexFor(problem))].habits(problem),
        inspect(problem) {
          const index = indexFor(problem);
          const { solver } = problem.steering;
          const own = found[index].filter(({ message }) => shared.every((told) => told.message !== message));
          if (solver && !engines[index].takesSolver) {
            const message = `${division.scopes[index]} the method ${first.name} has its own linear solver and takes no other. Remove this line.`;
            own.push(error(solver.place, message));
          }
          const foreign = (choice?.options ?? []).filter(
            ({ name }) =>
              !Object.hasOwn(engines[index].options, name) && Object.hasOwn(engines[1 - index].options, name),
          );
          const scoped = own.map((fault) =>
            foreign.some(({ namePlace }) => namePlace.line === fault.line && namePlace.column === fault.column)
              ? { ...fault, message: `${division.scopes[index]}, ${fault.message}` }
              : fault,
          );
          return [...scoped, ...configured[index].inspect(problem)];
        },
        load: () => configured[chosen].load(),
      };
    },
  };
}

/** The first for problems on a line, the second for two and three variables. */
export const byDimension = (line: Engine, box: Engine, summary: string): Engine =>
  eitherOf(line, box, {
    summary,
    takesSecond: ({ space }) => space.length > 1,
    scopes: ['In one variable', 'In two or three variables'],
  });
