import { useEffect, useRef, useState, type ReactElement } from 'react';
import { useDocument } from '../document/store.js';
import { useNarrow } from '../shell/hooks.js';
import { IconButton } from '../shell/Icon.js';
import { useRun } from '../solver/store.js';
import { ViewName } from '../views/choices.js';
import { BUMPS } from './Bumps.js';
import { CONDITIONS } from './Conditions.js';
import './draw.css';
import { hush, undoGesture, useGestures } from './gestures.js';
import { MESH_POINTS } from './MeshPoints.js';
import { useScene, type Scene } from './scene.js';
import { SHAPES } from './Shapes.js';
import { SKETCH } from './Sketch.js';
import { useDrawing } from './store.js';

function nothingToDraw({ script, dimension, unknowns }: Scene): string | undefined {
  if (dimension > 0) return unknowns.length > 0 ? undefined : 'Write an equation first, such as “u_t = u_xx”.';
  return script.reading.scope.space.length === 0
    ? 'This problem has no space variable, so there is nothing to draw on. Add a line such as “x in [0, 1]”.'
    : 'The domain cannot be drawn from the text as it stands. Mend its lines, or write their numbers more plainly.';
}

function close(): void {
  useDrawing.setState(false);
  document.querySelector<HTMLElement>('.pickers .draw-toggle')?.focus();
}

/** The domain and the initial value, with tools whose gestures edit the text. */
export default function DrawPanel(): ReactElement {
  const [unknown, setUnknown] = useState('');
  const [chosen, setChosen] = useState<string>();
  const scene = useScene(unknown);
  const { said, steps } = useGestures();
  const canUndo = useDocument(({ text }) => steps.some(({ after }) => after === text));
  const fault = useRun(({ diagnostics, reviewedText }) =>
    reviewedText === scene.script.text ? diagnostics.find(({ severity }) => severity === 'error') : undefined,
  );
  const panel = useRef<HTMLElement>(null);
  const narrow = useNarrow();
  useEffect(() => {
    if (narrow) panel.current?.scrollIntoView({ block: 'nearest' });
  }, [narrow]);

  const tools = scene.dimension < 2 ? [SKETCH, MESH_POINTS, CONDITIONS] : [BUMPS, SHAPES, CONDITIONS];
  const blank = nothingToDraw(scene);
  const tool =
    tools.find(({ name }) => name === chosen) ?? tools.find((one) => blank || !one.objection(scene)) ?? tools[0];
  const objection = blank ?? tool.objection(scene);
  const message = said?.refused || !fault ? said?.message : `Line ${fault.line}: ${fault.message}`;

  return (
    <section ref={panel} className="draw" aria-label="Draw">
      <div className="draw-row draw-tools">
        {tools.map(({ name }) => (
          <button
            key={name}
            className="toggle"
            aria-pressed={name === tool.name}
            onClick={() => {
              setChosen(name);
              hush();
            }}
          >
            {name}
          </button>
        ))}
        {scene.unknowns.length > 1 && (
          <select
            aria-label="Unknown to draw"
            value={scene.unknown}
            onChange={({ target }) => setUnknown(target.value)}
          >
            {scene.unknowns.map((name) => (
              <option key={name} value={name}>
                {scene.script.spelt(name)}
              </option>
            ))}
          </select>
        )}
        <span className="ends">
          <IconButton icon="undo" label="Undo the last gesture" disabled={!canUndo} onClick={undoGesture} />
          <IconButton icon="close" label="Close Draw" onClick={close} />
        </span>
      </div>
      {objection ? (
        <p className="placeholder">{objection}</p>
      ) : (
        <ViewName value="Draw">
          <tool.Component key={scene.unknown} scene={scene} />
        </ViewName>
      )}
      <p
        className={`draw-message ${said?.refused || fault ? 'refused' : message ? '' : 'muted'}`}
        role="status"
        aria-label="Drawing"
      >
        {message ??
          (!objection && (
            <>
              {tool.hint} <span className="keys">{tool.keys}</span>
            </>
          ))}
      </p>
    </section>
  );
}
