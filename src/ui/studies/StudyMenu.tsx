import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { Menu } from '../shell/Menu.js';
import { useRun } from '../solver/store.js';
import { loadStudies } from './store.js';

function Entries(): ReactElement {
  const review = useRun((state) => state.review);
  if (!review?.plan) {
    return <DropdownMenu.Item className="menu-item muted">A study needs a text that has no error.</DropdownMenu.Item>;
  }
  const { plan, refinable = [], methods, outline } = review;
  const runners = methods.filter(({ objection }) => !objection).map(({ name }) => name);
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
      onSelect={() => void loadStudies().then(({ askFor }) => askFor(kind, rest))}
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
      {outline.sliders.map(({ name }) => entry(`Sweep ${name}`, `The reports against ${name}`, 'sweep', name))}
    </>
  );
}

/** Each entry writes a `study` line. */
export const StudyMenu = (): ReactElement => (
  <Menu label="Study" className="studies">
    <Entries />
  </Menu>
);
