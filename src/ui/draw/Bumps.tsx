import { useState, type ReactElement } from 'react';
import { refuse } from '../../language/drawing/script.js';
import { bumpsOf, setBump, startObjection, type Bump } from '../../language/drawing/start.js';
import { extentOf } from '../chart/range.js';
import type { Point } from '../views/map/sheet.js';
import { Handle, Pen } from './controls.js';
import { perform } from './gestures.js';
import type { Path, Scene } from './scene.js';
import { extentOfSheet, Stage } from './Stage.js';
import type { Tool } from './tool.js';

const oneDigit = (value: number): string => String(Number(value.toPrecision(1)));

/** By the number of times that a ray to the right crosses the boundary. */
const isInside = (paths: readonly Path[], [x, y]: Point): boolean =>
  paths.flatMap((path) =>
    path.slice(1).filter((b, k) => {
      const a = path[k];
      return a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]);
    }),
  ).length %
    2 ===
  1;

/** A bump that shows against what is there already. */
function suitedTo({ script, unknown, sheet, paths }: Scene): { height: string; width: string } {
  const last = bumpsOf(script, unknown).at(-1);
  if (last) return { height: String(last.height), width: String(last.width) };
  const size = sheet ? Math.max(...extentOfSheet(sheet).map(Math.abs)) : 0;
  const sides = [0, 1]
    .map((axis) => extentOf(paths.flat().map((point) => point[axis])))
    .map(([low, high]) => high - low);
  return { height: oneDigit(size || 1), width: oneDigit(Math.min(...sides) / 10) };
}

function Bumps({ scene }: { scene: Scene }): ReactElement {
  const { script, unknown, paths } = scene;
  const bumps = bumpsOf(script, unknown);
  const [typed, setTyped] = useState<{ height?: string; width?: string }>({});
  const [selected, setSelected] = useState(-1);
  const next = { ...suitedTo(scene), ...typed };

  function put(index: number, bump: Bump | undefined, gesture?: symbol): void {
    const done = perform((now) => {
      if (bump && !isInside(paths, bump.centre)) refuse('That is outside the domain.');
      return setBump(now, unknown, index, bump);
    }, gesture);
    if (done) setSelected(bump ? index : -1);
  }

  return (
    <>
      <Stage scene={scene}>
        {(viewport) => (
          <>
            <Pen
              viewport={viewport}
              label="Drop a bump"
              onTap={(centre) => put(bumps.length, { centre, height: Number(next.height), width: Number(next.width) })}
            />
            {bumps.map((bump, k) => (
              <Handle
                key={k}
                viewport={viewport}
                label={`Bump ${k + 1}`}
                at={bump.centre}
                selected={k === selected}
                onSelect={() => setSelected(k)}
                onMove={(centre, gesture) => put(k, { ...bump, centre }, gesture)}
                onRemove={() => put(k, undefined)}
              />
            ))}
          </>
        )}
      </Stage>
      <div className="draw-row">
        {(['height', 'width'] as const).map((key) => (
          <label key={key}>
            {key === 'height' ? 'Next height' : 'Width'}
            <input
              className="short"
              value={next[key]}
              onChange={({ target }) => setTyped({ ...typed, [key]: target.value })}
            />
          </label>
        ))}
        <button className="outlined" disabled={!bumps[selected]} onClick={() => put(selected, undefined)}>
          Remove bump
        </button>
      </div>
    </>
  );
}

export const BUMPS: Tool = {
  name: 'Initial value',
  hint: 'Click to drop a bump. Drag one to move it.',
  keys: 'Arrows move the pen or a bump; Enter drops one, Delete removes it.',
  objection: ({ script, unknown, dimension }) =>
    startObjection(script, unknown) ??
    (dimension === 3 ? 'Bumps can be dropped in two variables, and this problem has three.' : undefined),
  Component: Bumps,
};
