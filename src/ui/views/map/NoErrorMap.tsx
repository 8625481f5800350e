import type { ReactElement } from 'react';
import type { ViewProps } from '../view.js';
import { UnknownChoice } from './FieldMap.js';
import { useUnknown } from './store.js';

/** Says why there is no error to draw. */
export function NoErrorMap({ recording: { plan } }: ViewProps): ReactElement {
  const { name, hasExact } = useUnknown(plan);
  return (
    <div className="chart">
      <div className="chart-bar">
        <UnknownChoice plan={plan} />
      </div>
      <p className="placeholder">
        {hasExact ? 'The error is drawn once this grid is solved.' : `The text has no line “exact ${name} = …”.`}
      </p>
    </div>
  );
}
