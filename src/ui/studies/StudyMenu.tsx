import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import type { Plan, Review } from '../../run/events.js';
import { Menu } from '../shell/Menu.js';
import { useRun } from '../solver/store.js';
import { loadStudies } from './store.js';

/** A sweep draws reports, so a text that has none is offered this one. */
function reportFor({ unknowns: [{ name, varies }] }: Plan, { names }: Review['outline']): string | undefined {
  if (names.some(({ role }) => role === 'report')) return undefined;
  let own = varies ? 'peak' : 'final';
  while (names.some((other) => other.name === own)) own += '1';
  return `${own} = ${varies ? `maximum(${name})` : name}`;
}

function Entries(): ReactElement {
  const review = useRun((state) => state.review);
  if (!review?.plan) {
    return <DropdownMenu.Item className="menu-item muted">A study needs a text that has no error.</DropdownMenu.Item>;
  }
  const { plan, refinable = [], methods, outline } = review;
  const runners = methods.filter(({ objection }) => !objection).map(({ name }) => name);
  const report = reportFor(plan, outline);
  const hints = {
    step: `Halve the time step of ${plan.stepper}`,
    mesh: `Halve the mesh of ${plan.method}`,
    degree: 'Raise the degree on one mesh',
    tol: 'Tighten the tolerance',
  };
  const entry = (label: string, hint: string, kind: 'convergence' | 'race' | 'sweep', rest?: string): ReactElement => (
    <DropdownMenu.Item
      key={label}
      className="menu-item"
      onSelect={() =>
        void loadStudies().then(({ askFor }) => askFor(kind, rest, kind === 'sweep' ? report : undefined))
      }
    >
      <strong>{label}</strong> <span className="muted">{hint}</span>
    </DropdownMenu.Item>
  );
  return (
    <>
      {refinable.map((refined) => entry(`Convergence in ${refined}`, hints[refined], 'convergence', refined))}
      <DropdownMenu.Separator className="menu-rule" />
      {entry(
        'Race',
        runners.length > 1 ? `${runners.length} methods, by error and cost` : `${runners[0]} alone takes this problem`,
        'race',
      )}
      {outline.sliders.map(({ name }) =>
        entry(
          `Sweep ${name}`,
          report ? `Adds “report ${report}” and draws it` : `The reports against ${name}`,
          'sweep',
          name,
        ),
      )}
    </>
  );
}

/** Each entry writes a `study` line. */
export const StudyMenu = (): ReactElement => (
  <Menu label="Study" className="studies">
    <Entries />
  </Menu>
);
