import { error, type Diagnostic } from '../language/index.js';
import type { Problem } from '../problem/problem.js';
import type { Engine } from './engine.js';

/** Two engines under one name: the first for problems on a line, the second for two and three variables. */
export function byDimension(line: Engine, box: Engine, summary: string): Engine {
  const engines = [line, box];
  const indexFor = ({ space }: Problem): number => Number(space.length > 1);
  return {
    ...line,
    summary,
    source: `${line.source}; ${box.source}`,
    options: { ...line.options, ...box.options },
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
            const message = `In one variable the method ${line.name} has its own linear solver and takes no other. Remove this line.`;
            own.push(error(solver.place, message));
          }
          return [...own, ...configured[index].inspect(problem)];
        },
        load: () => configured[chosen].load(),
      };
    },
  };
}
