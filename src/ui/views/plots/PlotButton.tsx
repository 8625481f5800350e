import { Popover } from 'radix-ui';
import { lazy, Suspense, type ReactElement } from 'react';
import { Boundary } from '../../shell/Boundary.js';
import { useLandmark } from '../../shell/hooks.js';
import { Icon } from '../../shell/Icon.js';

const PlotForm = lazy(() => import('./PlotForm.js'));

export function PlotButton(): ReactElement {
  const [trigger, landmark] = useLandmark();
  return (
    <Popover.Root>
      <Popover.Trigger ref={trigger} title="Draw any formula, and choose its range and colour">
        <Icon name="curve" />
        Plot
      </Popover.Trigger>
      <Popover.Portal container={landmark}>
        <Popover.Content className="menu plot-form" aria-label="Plots of formulas" sideOffset={4} collisionPadding={8}>
          <Boundary subject="This form">
            <Suspense>
              <PlotForm />
            </Suspense>
          </Boundary>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
