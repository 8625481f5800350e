import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { setStatement } from '../../language/index.js';
import { edit, useDocument } from '../document/store.js';
import { useDrawing } from '../draw/store.js';
import { formatError } from '../format.js';
import { Icon } from '../shell/Icon.js';
import { Menu } from '../shell/Menu.js';
import { useRun } from '../solver/store.js';

interface Entry {
  readonly name: string;
  readonly summary?: string;
  readonly objection?: string;
}

interface PickerProps {
  readonly statement: 'method' | 'stepper' | 'tol';
  readonly label: string;
  readonly entries: readonly Entry[];
  /** What the solver uses, whether or not the text says so. */
  readonly inUse: string | undefined;
  readonly automatic: string;
}

const TOLERANCES: readonly Entry[] = [2, 3, 4, 5, 6, 8, 10].map((digits) => ({ name: `1e-${digits}` }));

function Picker({ statement, label, entries, inUse, automatic }: PickerProps): ReactElement {
  const written = useDocument(({ text }) =>
    new RegExp(`^[ \\t]*${statement}[ \\t]+([\\w.][^\\s#;]*)`, 'im').exec(text)?.[1].toLowerCase(),
  );
  const choose = (name: string | undefined): void => {
    if (name !== written) edit((text) => setStatement(text, statement, name), 'command');
  };
  const row = ({ name, summary, objection }: Entry, value: string | undefined): ReactElement => (
    // An entry that does not apply can still be reached by the keyboard, so that its reason is read out.
    <DropdownMenu.CheckboxItem
      key={name}
      className="menu-item choice"
      role="menuitemradio"
      checked={value === written}
      aria-disabled={objection !== undefined}
      onSelect={(event) => (objection === undefined ? choose(value) : event.preventDefault())}
    >
      <span>{value === written && <Icon name="tick" />}</span>
      <strong>{name}</strong>
      <span className="muted">{objection === undefined ? summary : `Does not apply: ${objection}.`}</span>
    </DropdownMenu.CheckboxItem>
  );
  return (
    <Menu
      className="picker"
      label={
        <>
          <span className="muted">{label}</span> {inUse ?? written ?? 'auto'}
        </>
      }
    >
      {row({ name: 'auto', summary: automatic }, undefined)}
      <DropdownMenu.Separator className="menu-rule" />
      {entries
        .toSorted((a, b) => Number(a.objection !== undefined) - Number(b.objection !== undefined))
        .map((entry) => row(entry, entry.name))}
    </Menu>
  );
}

/** Menus that write the `method`, `stepper` and `tol` lines, and the way to write by drawing. */
export function Pickers(): ReactElement {
  const review = useRun((state) => state.review);
  const plan = review?.plan;
  const drawing = useDrawing();
  return (
    <div className="pickers">
      <Picker
        statement="method"
        label="Method"
        entries={review?.methods ?? []}
        inUse={plan?.method}
        automatic="Let Fluxion pick a method that suits the problem"
      />
      {(!plan || plan.time) && (
        <Picker
          statement="stepper"
          label="Stepper"
          entries={review?.steppers ?? []}
          inUse={plan?.stepper}
          automatic="Let the method pick its stepper"
        />
      )}
      <Picker
        statement="tol"
        label="Tol"
        entries={TOLERANCES}
        inUse={plan && formatError(plan.tolerance)}
        automatic="The default, scaled to the solution"
      />
      <button
        className="draw-toggle"
        style={{ marginLeft: 'auto', paddingRight: 8 }}
        aria-expanded={drawing}
        title="Sketch the start, move the mesh or the domain, set conditions"
        onClick={() => useDrawing.setState(!drawing)}
      >
        <Icon name="rename" />
        Draw
      </button>
    </div>
  );
}
