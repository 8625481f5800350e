import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { Boundary } from '../shell/Boundary.js';
import { later } from '../shell/later.js';
import { Menu } from '../shell/Menu.js';
import { openText } from './session.js';
import { NEW_PROBLEM } from './starters.js';

const ExampleList = later(() => import('./ExampleList.js'));

export function ExamplesMenu(): ReactElement {
  return (
    <Menu label="Examples" className="examples">
      <Boundary subject="The list of examples">
        <ExampleList />
      </Boundary>
      <DropdownMenu.Separator className="menu-rule" />
      <DropdownMenu.Item className="menu-item" onSelect={() => openText(NEW_PROBLEM)}>
        Start a new problem
      </DropdownMenu.Item>
    </Menu>
  );
}
