import type { ReactElement } from 'react';
import type { TypesetLine } from '../../problem/problem.js';
import { isStale, useRun } from '../solver/store.js';
import { Maths } from './Typeset.js';

const MOST_LINES = 150;

const HEADINGS: Record<TypesetLine['role'], string> = {
  equation: 'Equation',
  domain: 'Domain',
  initial: 'Initial',
  boundary: 'Boundary',
  definition: 'Where',
  exact: 'Exact',
  report: 'Report',
};

/** The problem, typeset as the solver understood it. */
export function Understood(): ReactElement | null {
  const lines = useRun(({ outline }) => outline?.typeset)?.slice(0, MOST_LINES);
  const stale = useRun(isStale);
  if (!lines?.length) return null;
  return (
    <section className="understood" aria-label="The problem as understood">
      {stale && <p className="muted">As last understood:</p>}
      <dl>
        {Object.entries(HEADINGS).map(([role, heading]) => {
          const own = lines.filter((line) => line.role === role);
          return (
            own.length > 0 && (
              <div key={role} className={role}>
                <dt>{heading}</dt>
                {own.map(({ latex }, i) => (
                  <dd key={i}>
                    <Maths latex={`\\displaystyle ${latex}`} />
                  </dd>
                ))}
              </div>
            )
          );
        })}
      </dl>
    </section>
  );
}
