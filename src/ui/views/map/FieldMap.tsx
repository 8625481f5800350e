import { use, useMemo, useState, type ReactElement, type ReactNode } from 'react';
import type { Plan } from '../../../run/events.js';
import type { Range } from '../../chart/range.js';
import { formatNumber } from '../../format.js';
import { componentsOf, UnknownSelect } from '../unknowns.js';
import { ColourBar, colourBarWidth } from './ColourBar.js';
import { bandedShades, smoothShades, type ColourScale } from './colours.js';
import { MapFrame } from './MapFrame.js';
import { Picture } from './Picture.js';
import { ProfileLine } from './ProfileLine.js';
import type { Point, Sheet, Viewport } from './sheet.js';
import { Offered, useMap, useUnknown } from './store.js';

/** Chooses among the unknowns and the plots. With only one, its `children` stand in. */
export function UnknownChoice({
  plan,
  label,
  children,
}: {
  plan: Plan;
  label?: string;
  children?: ReactNode;
}): ReactNode {
  const among = use(Offered)?.map((name) => ({ name })) ?? componentsOf(plan, true);
  const value = useUnknown(plan);
  if (among.length < 2) return children;
  return (
    <UnknownSelect
      {...{ among, value }}
      label={label ?? (plan.plots.length > 0 ? 'Show' : 'Unknown')}
      onChange={(unknown) => useMap.setState({ unknown })}
    />
  );
}

export function FitToggle(): ReactElement {
  const fitted = useMap((state) => state.fitted);
  return (
    <button
      className="toggle"
      aria-pressed={fitted}
      title="Fit the scale to each frame"
      onClick={() => useMap.setState({ fitted: !fitted })}
    >
      Fit
    </button>
  );
}

interface FieldMapProps {
  readonly label: string;
  /** The name of what is drawn. */
  readonly quantity: string;
  /** Memoised: each new one is painted. */
  readonly sheet: Sheet;
  /** The least and the greatest value in this frame. */
  readonly extent: Range;
  readonly scale: ColourScale;
  readonly contoured: boolean;
  /** What the mesh is called, and its size in words. */
  readonly mesh: { readonly noun: string; readonly size: string };
  /** What is drawn over the colours. */
  readonly marks?: (viewport: Viewport) => ReactNode;
  /** The view's own controls. */
  readonly children?: ReactNode;
}

function describe(sheet: Sheet, quantity: string, point: Point): string | undefined {
  const value = sheet.valueAt(point);
  const place = sheet.coordinatesOf(point).map(([name, at]) => `${name} = ${formatNumber(at)}`);
  return Number.isNaN(value) ? undefined : `${quantity} = ${formatNumber(value, 5)} at ${place.join(', ')}`;
}

/** The view's own controls, and those that every map has. */
export function MapBar({ noun, children }: { noun: string; children?: ReactNode }): ReactElement {
  const meshShown = useMap((state) => state.meshShown);
  return (
    <div className="chart-bar">
      {children}
      <span className="spacer" />
      <button
        className="toggle"
        aria-pressed={meshShown}
        title="Show the lines"
        onClick={() => useMap.setState({ meshShown: !meshShown })}
      >
        {noun}
      </button>
      <FitToggle />
    </div>
  );
}

/** A heat map or a contour plot, with its colour bar, the value under the pointer and the profile's line. */
export function MapPanel(props: Omit<FieldMapProps, 'children'>): ReactElement {
  const { label, quantity, sheet, extent, scale, contoured, mesh, marks } = props;
  const meshShown = useMap((state) => state.meshShown);
  const profiling = useMap((state) => state.profiling);
  const [point, setPoint] = useState<Point>();
  const [crowded, setCrowded] = useState(false);
  const shades = useMemo(() => (contoured ? bandedShades : smoothShades)(scale), [scale, contoured]);
  // Rounding errors about zero would read as a value.
  const [least, most] = extent.map((end) => (Math.abs(end) < 1e-12 * (extent[1] - extent[0]) ? 0 : end));
  return (
    <>
      <MapFrame
        label={label}
        x={sheet.x}
        y={sheet.y}
        onPoint={setPoint}
        picture={(viewport) => (
          <>
            <Picture {...{ sheet, viewport, shades, contoured, meshShown }} onCrowded={setCrowded} />
            {marks?.(viewport)}
          </>
        )}
        overlay={(viewport) => profiling && <ProfileLine sheet={sheet} viewport={viewport} onPoint={setPoint} />}
        legend={(height) => <ColourBar scale={scale} bands={contoured ? shades : undefined} height={height} />}
        legendWidth={colourBarWidth(scale)}
      />
      <div className="map-caption">
        <span className="readout" data-testid="value">
          {(point && describe(sheet, quantity, point)) ??
            `${quantity} from ${formatNumber(least)} to ${formatNumber(most)}`}
        </span>
        <span className="muted readout">
          {mesh.size}
          {meshShown && crowded && ', not all lines drawn'}
        </span>
      </div>
    </>
  );
}

export const FieldMap = ({ children, ...map }: FieldMapProps): ReactElement => (
  <div className="chart">
    <MapBar noun={map.mesh.noun}>{children}</MapBar>
    <MapPanel {...map} />
  </div>
);
