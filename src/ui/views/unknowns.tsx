import type { ReactElement } from 'react';
import type { Colour } from '../../language/index.js';
import type { Plan } from '../../run/events.js';
import { extentOf, type Range } from '../chart/range.js';

/** What a `plot` line says of how its formula is drawn. */
export interface Look {
  readonly range?: Range;
  readonly colour?: Colour;
}

export interface Component extends Look {
  readonly name: string;
  /** Its place in a field. */
  readonly index: number;
  readonly hasExact: boolean;
}

/** The unknowns that vary in space, or those that do not. One that is plotted by name has the look of that plot. */
export const componentsOf = ({ unknowns, plots }: Plan, varying: boolean): Component[] =>
  unknowns.flatMap(({ name, varies, hasExact }, index) => {
    const { range, colour } = plots.find(({ label }) => label === name) ?? {};
    return varies === varying ? [{ name, index, hasExact, range, colour }] : [];
  });

/** The axis that the text asks for: that of all their ranges, if each has one. */
export const askedRange = (looks: readonly Look[]): Range | undefined =>
  looks.length > 0 && looks.every(({ range }) => range)
    ? extentOf(looks.flatMap(({ range }) => range ?? []))
    : undefined;

interface UnknownSelectProps {
  readonly label: string;
  readonly among: readonly Pick<Component, 'name'>[];
  readonly value: Component;
  readonly onChange: (name: string) => void;
}

export function UnknownSelect({ label, among, value, onChange }: UnknownSelectProps): ReactElement {
  return (
    <label className="muted">
      {label}{' '}
      <select value={value.name} onChange={({ target }) => onChange(target.value)}>
        {among.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}
