import { useMemo, useRef, useState, type MouseEvent, type ReactElement } from 'react';
import { holdingOn, setCondition } from '../../language/drawing/conditions.js';
import { bracketed, refuse, Script, type Edit } from '../../language/drawing/script.js';
import { toPixels, type Viewport } from '../views/map/sheet.js';
import { hush, perform } from './gestures.js';
import type { Path, Scene } from './scene.js';
import { distanceTo, drawnSides, type DrawnSide } from './sides.js';
import { pathOf, Stage } from './Stage.js';
import type { Tool } from './tool.js';

interface Kind {
  readonly name: string;
  readonly order: number;
  readonly left: (unknown: string) => string;
  readonly right: (unknown: string, formula: string) => string;
}

const KINDS: readonly Kind[] = [
  { name: 'Value', order: 0, left: (u) => `${u} =`, right: (_, formula) => formula },
  { name: 'Outward slope', order: 1, left: (u) => `dn(${u}) =`, right: (_, formula) => formula },
  {
    name: 'Cooling',
    order: 1,
    left: (u) => `dn(${u}) = −${u}×`,
    right: (u, formula) => `-${bracketed(formula)}*${u}`,
  },
];
/** A click this many pixels from a side chooses it. */
const REACH = 36;

function withCondition(given: Script, side: DrawnSide, unknown: string, kind: Kind, formula: string): Edit {
  if (formula === '') refuse('Type a number or a formula for the condition.');
  const { naming } = side;
  const script = naming ? new Script(given.spliced([[[naming.offset, naming.offset], ` as ${naming.name}`]])) : given;
  const name = script.spelt(unknown);
  const body = `${kind.order === 0 ? name : `dn(${name})`} = ${kind.right(name, formula)}`;
  const { text } = setCondition(script, side, unknown, body, kind.order);
  const exact = script.all('exact').length > 0;
  return { text, remark: exact ? 'The exact line may no longer be the solution. If not, remove it.' : undefined };
}

function Conditions({ scene }: { scene: Scene }): ReactElement {
  const { script, unknown, dimension } = scene;
  const sides = useMemo(() => drawnSides(scene), [scene]);
  const [chosen, setChosen] = useState<string>();
  const [kind, setKind] = useState(KINDS[0]);
  const [formula, setFormula] = useState('0');
  const field = useRef<HTMLInputElement>(null);
  const side = sides.find(({ label }) => label === chosen);
  const holding = (one: DrawnSide): string[] =>
    holdingOn(script, one, unknown).map(({ statement }) => script.typed(statement.place));

  function choose(label: string): void {
    setChosen(label);
    hush();
  }

  const pathsOf = (one: DrawnSide, { y }: Viewport): readonly Path[] =>
    dimension === 1 ? [y.map((level) => [one.face!.at, level])] : one.paths;

  function chooseNear(event: MouseEvent, viewport: Viewport): void {
    const { left, top } = event.currentTarget.parentElement!.getBoundingClientRect();
    const gaps = sides.map((one) =>
      pathsOf(one, viewport).reduce((least, path) => {
        const pixels = path.map((point) => toPixels(viewport, point));
        return Math.min(least, distanceTo(pixels, [event.clientX - left, event.clientY - top]));
      }, Infinity),
    );
    const least = Math.min(...gaps);
    if (least > REACH) return void perform(() => refuse(`Click nearer to ${dimension === 1 ? 'an end' : 'a side'}.`));
    choose(sides[gaps.indexOf(least)].label);
    if (matchMedia('(pointer: fine)').matches) field.current?.select();
  }

  return (
    <>
      {dimension < 3 ? (
        <Stage scene={scene}>
          {(viewport) => (
            <>
              <svg className="sides" aria-hidden="true">
                {sides.map((one) => (
                  <path
                    key={one.label}
                    className={one === side ? 'chosen' : one.objection ? 'joined' : ''}
                    d={pathOf(pathsOf(one, viewport), viewport)}
                  />
                ))}
              </svg>
              <div className="picker-of-sides" onClick={(event) => chooseNear(event, viewport)} />
            </>
          )}
        </Stage>
      ) : (
        <p className="placeholder">Choose a face of the box below.</p>
      )}
      <form
        className="draw-row"
        onSubmit={(event) => {
          event.preventDefault();
          perform((now) => withCondition(now, side ?? refuse('Choose a side first.'), unknown, kind, formula.trim()));
        }}
      >
        <select aria-label="Side" value={side?.label ?? ''} onChange={({ target }) => choose(target.value)}>
          <option value="" disabled>
            Side…
          </option>
          {sides.map(({ label }) => (
            <option key={label}>{label}</option>
          ))}
        </select>
        <select
          aria-label="Kind of condition"
          value={kind.name}
          onChange={({ target }) => setKind(KINDS[target.selectedIndex])}
        >
          {KINDS.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <span className="formula">
          <code>{kind.left(script.spelt(unknown))}</code>
          <input
            ref={field}
            aria-label="Formula of the condition"
            autoCapitalize="off"
            spellCheck={false}
            value={formula}
            onChange={({ target }) => setFormula(target.value)}
          />
          <button className="primary">Set</button>
        </span>
      </form>
      <p className="draw-now muted" aria-live="polite">
        {side
          ? (side.objection ?? (
              <>
                Now: <code>{holding(side).join('; ') || 'no condition'}</code>
              </>
            ))
          : 'No side is chosen.'}
      </p>
    </>
  );
}

export const CONDITIONS: Tool = {
  name: 'Conditions',
  hint: 'Click a side or an end, and set what holds there.',
  keys: 'Or choose it from the list.',
  objection: (scene) =>
    drawnSides(scene).length > 0
      ? undefined
      : 'This boundary has no named parts. Type a condition with “on boundary where …”.',
  Component: Conditions,
};
