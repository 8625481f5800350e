import { useMemo, useState, type ReactElement } from 'react';
import { locate } from '../../../field/plane.js';
import { readView } from '../../../files/view.js';
import { extentOf, type Range } from '../../chart/range.js';
import { counted, formatError } from '../../format.js';
import { useFrame } from '../../playback/hooks.js';
import type { StoredFrame } from '../../solver/recording.js';
import { ColourBar } from '../map/ColourBar.js';
import { shadesFrom, smoothShades, type ColourScale, type Shades } from '../map/colours.js';
import { MapFrame } from '../map/MapFrame.js';
import { Picture } from '../map/Picture.js';
import type { Point } from '../map/sheet.js';
import { multiplesIn, type Tick } from '../map/ticks.js';
import type { ViewProps } from '../view.js';
import { asPlane } from './cells.js';
import { cellSheet } from './sheet.js';
import { usePlane } from './store.js';

/** The colours of the indicator span this many powers of ten. */
const DECADES = 4;
const LEGEND_WIDTH = 66;
const WORDS_WIDTH = 104;

interface Key {
  readonly scale: ColourScale;
  readonly shades: Shades;
  readonly ticks: readonly Tick[];
}

function degreeKey(low: number, high: number): Key {
  const scale: ColourScale = { range: [low - 0.5, high + 0.5], diverging: false };
  const ticks = multiplesIn([low, high], high - low > 6 ? 2 : 1).map((value) => ({ value, text: String(value) }));
  return { scale, shades: shadesFrom(scale, low - 0.5, 1, high - low + 1), ticks };
}

function indicatorKey(low: number, high: number): Key {
  const scale: ColourScale = { range: [low, high], diverging: false };
  const ticks = multiplesIn(scale.range, 1).map((value) => ({ value, text: value === 0 ? '1' : `1e${value}` }));
  return { scale, shades: smoothShades(scale), ticks };
}

function regionKey(): Key {
  const scale: ColourScale = { range: [-0.5, 1.5], diverging: false, stops: [0xd55e00, 0xd55e00, 0x2f7fb8, 0x2f7fb8] };
  const ticks = ['may jump', 'continuous'].map((text, value) => ({ value, text }));
  return { scale, shades: shadesFrom(scale, -0.5, 1, 2), ticks };
}

const KEYS = { degree: degreeKey, indicator: indicatorKey, continuous: regionKey };

const degreeRanges = new WeakMap<StoredFrame, Range>();

function degreesIn(frame: StoredFrame): Range {
  const range = degreeRanges.get(frame) ?? extentOf(frame.degrees);
  degreeRanges.set(frame, range);
  return range;
}

/** The powers of ten below a frame's largest indicator. */
function decadesIn({ indicators }: StoredFrame): Range {
  const top = Math.ceil(Math.log10(extentOf(indicators, true)[1])) || 0;
  return [top - DECADES, top];
}

/** The elements of the frame on show, coloured by degree, by their share of the error, or by whether they are joined. */
export function MeshMap({ recording }: ViewProps): ReactElement {
  const { plan, frames } = recording;
  const frame = useFrame(recording);
  const field = asPlane(frame.field);
  const chosen = usePlane((state) => state.colouring ?? 'continuous');
  const colouring = chosen === 'continuous' && !frame.continuous ? 'degree' : chosen;
  const [point, setPoint] = useState<Point>();
  const [crowded, setCrowded] = useState(false);
  const [low, high] = useMemo(
    () => (colouring === 'indicator' ? decadesIn(frame) : extentOf(frames.flatMap(degreesIn))),
    [colouring, frames, frame],
  );
  const { scale, shades, ticks } = useMemo(() => KEYS[colouring](low, high), [colouring, low, high]);
  const sheet = useMemo(() => {
    const decades = (share: number): number => (share > 0 ? Math.min(high, Math.log10(share)) : low);
    if (colouring === 'indicator') return cellSheet(field, frame.indicators.map(decades), plan);
    return cellSheet(field, (colouring === 'continuous' && frame.continuous) || frame.degrees, plan);
  }, [field, frame, colouring, low, high, plan]);
  const cell = point && locate(field, ...point)?.cell;
  return (
    <div className="chart">
      <div className="chart-bar">
        <label className="muted">
          Colour by{' '}
          <select
            value={colouring}
            onChange={({ target }) => usePlane.setState({ colouring: readView({ colouring: target.value }).colouring })}
          >
            <option value="degree">degree</option>
            <option value="indicator">indicator / tol</option>
            {frame.continuous && <option value="continuous">continuous region</option>}
          </select>
        </label>
      </div>
      <MapFrame
        label="Mesh"
        x={sheet.x}
        y={sheet.y}
        onPoint={setPoint}
        picture={(viewport) => (
          <Picture {...{ sheet, viewport, shades }} contoured={false} meshShown bold onCrowded={setCrowded} />
        )}
        legend={(height) => (
          <ColourBar {...{ scale, ticks, height }} bands={colouring === 'indicator' ? undefined : shades} />
        )}
        legendWidth={colouring === 'continuous' ? WORDS_WIDTH : LEGEND_WIDTH}
      />
      <div className="map-caption">
        <span className="readout" data-testid="elements">
          {cell === undefined
            ? counted(field.degrees.length, 'element')
            : `${frame.continuous?.[cell] ? 'continuous, ' : ''}degree ${frame.degrees[cell]}, indicator ${formatError(frame.indicators[cell])} × tol`}
        </span>
        {cell === undefined && (
          <span className="muted readout">{crowded ? 'not all lines drawn' : counted(frame.dofs, 'unknown')}</span>
        )}
      </div>
    </div>
  );
}
