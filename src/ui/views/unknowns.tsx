import type { ReactElement } from 'react';
import type { Plan } from '../../run/events.js';

export interface Component {
  readonly name: string;
  /** Its place in a field. */
  readonly index: number;
  readonly hasExact: boolean;
}

/** The unknowns that vary in space, or those that do not. */
export const componentsOf = ({ unknowns }: Plan, varying: boolean): Component[] =>
  unknowns.flatMap(({ name, varies, hasExact }, index) => (varies === varying ? [{ name, index, hasExact }] : []));

interface UnknownSelectProps {
  readonly label: string;
  readonly among: readonly Component[];
  readonly value: Component;
  readonly onChange: (name: string) => void;
}

export function UnknownSelect({ label, among, value, onChange }: UnknownSelectProps): ReactElement {
  return (
    <label className="muted">
      {label}{' '}
      <select value={value.name} onChange={({ target }) => onChange(target.value)}>
        {among.map(({ name }) => (
          <option key={name}>{name}</option>
        ))}
      </select>
    </label>
  );
}
