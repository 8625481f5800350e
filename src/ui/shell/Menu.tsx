import { DropdownMenu } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { useLandmark } from './hooks.js';
import { Icon } from './Icon.js';

interface MenuProps {
  readonly label: ReactNode;
  readonly className?: string;
  readonly children: ReactNode;
}

export function Menu({ label, className = '', children }: MenuProps): ReactElement {
  const [trigger, landmark] = useLandmark();
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger ref={trigger}>
        {label}
        <Icon name="down" />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal container={landmark}>
        <DropdownMenu.Content
          className={`menu ${className}`}
          align="start"
          sideOffset={4}
          collisionPadding={8}
          tabIndex={0}
        >
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
