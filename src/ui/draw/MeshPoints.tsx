import { useState, type ReactElement } from 'react';
import { addMeshPoint, meshPointsOf, moveMeshPoint, removeMeshPoint } from '../../language/drawing/mesh.js';
import { Refusal } from '../../language/drawing/script.js';
import { between } from '../views/map/sheet.js';
import { Handle, Pen } from './controls.js';
import { perform } from './gestures.js';
import type { Scene } from './scene.js';
import { pathOf, Stage } from './Stage.js';
import type { Tool } from './tool.js';

function MeshPoints({ scene }: { scene: Scene }): ReactElement {
  const points = meshPointsOf(scene.script);
  const [selected, setSelected] = useState(-1);
  function remove(index: number): void {
    if (perform((script) => removeMeshPoint(script, index))) setSelected(-1);
  }
  function add(x: number): void {
    if (perform((script) => addMeshPoint(script, x))) setSelected(points.findIndex(({ at }) => at > x));
  }
  return (
    <>
      <Stage scene={scene}>
        {(viewport) => (
          <>
            <svg aria-hidden="true">
              <path
                className="mesh-lines"
                d={pathOf(
                  points.map(({ at }) => viewport.y.map((y) => [at, y])),
                  viewport,
                )}
              />
            </svg>
            <Pen viewport={viewport} label="Add a mesh point" onTap={([x]) => add(x)} />
            {points.map(({ at }, k) => (
              <Handle
                key={k}
                level
                viewport={viewport}
                label={`Point ${k + 1}`}
                // On two levels, so that close neighbours can each be taken hold of.
                at={[at, between(viewport.y, points.length > 16 && k % 2 === 1 ? 0.24 : 0.1)]}
                selected={k === selected}
                onSelect={() => setSelected(k)}
                onMove={([x], gesture) => perform((script) => moveMeshPoint(script, k, x), gesture)}
                onRemove={() => remove(k)}
              />
            ))}
          </>
        )}
      </Stage>
      <div className="draw-row">
        <span className="muted">{points.length} points</span>
        <button className="outlined" disabled={!points[selected]} onClick={() => remove(selected)}>
          Remove point
        </button>
      </div>
    </>
  );
}

export const MESH_POINTS: Tool = {
  name: 'Mesh points',
  hint: 'Drag a point, or click between two to add one.',
  keys: 'Arrows move the pen or a point; Enter adds one, Delete removes it.',
  objection({ script }) {
    try {
      meshPointsOf(script);
      return undefined;
    } catch (thrown) {
      if (thrown instanceof Refusal) return thrown.message;
      throw thrown;
    }
  },
  Component: MeshPoints,
};
