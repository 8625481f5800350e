import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { EXAMPLES } from './examples.js';
import { openText } from './session.js';

const FIRST_GROUP = 'First steps';
const GROUPS = [...new Set(EXAMPLES.map(({ group }) => group))].toSorted(
  (a, b) => Number(b === FIRST_GROUP) - Number(a === FIRST_GROUP) || a.localeCompare(b),
);

export default function ExampleList(): ReactElement {
  return (
    <div className="columns">
      {GROUPS.map((name) => (
        <DropdownMenu.Group key={name} aria-label={name}>
          <DropdownMenu.Label className="menu-heading">{name}</DropdownMenu.Label>
          {EXAMPLES.filter(({ group }) => group === name).map(({ fileName, title, text }) => (
            <DropdownMenu.Item key={fileName} className="menu-item" onSelect={() => openText(text)}>
              {title}
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Group>
      ))}
    </div>
  );
}
