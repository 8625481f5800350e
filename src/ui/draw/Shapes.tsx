import { useState, type ReactElement } from 'react';
import { reshape } from '../../language/drawing/reshape.js';
import { cornersOf, outlineOf, type Shape } from '../../language/drawing/shapes.js';
import type { Point } from '../views/map/sheet.js';
import { Handle } from './controls.js';
import { perform } from './gestures.js';
import type { Scene } from './scene.js';
import { pathOf, Stage } from './Stage.js';
import type { Tool } from './tool.js';

interface Grip {
  readonly label: string;
  readonly at: Point;
  readonly level?: boolean;
  /** The shape's numbers once the grip is at a point. */
  readonly numbersAt: (to: Point) => readonly number[];
}

const MOST_CORNERS = 200;

function gripsOf(shape: Shape): Grip[] {
  const { numbers } = shape;
  const corner = (label: string, x: number, y: number): Grip => ({
    label,
    at: [numbers[x], numbers[y]],
    numbersAt: (to) => numbers.with(x, to[0]).with(y, to[1]),
  });
  if (shape.text.shape !== 'disk') return cornersOf(shape).map(([x, y], k) => corner(`corner ${k + 1}`, x, y));
  const [x, y, radius] = numbers;
  return [
    corner('centre', 0, 1),
    { label: 'rim', at: [x + radius, y], level: true, numbersAt: (to) => [x, y, to[0] - x] },
  ];
}

function Shapes({ scene }: { scene: Scene }): ReactElement {
  const { shapes } = scene;
  const corners = shapes.filter(({ text }) => text.shape !== 'disk').flatMap(outlineOf);
  const [preview, setPreview] = useState<Shape>();
  const nameOf = ({ text }: Shape, k: number): string =>
    text.name?.typed ??
    (shapes.filter((other) => other.text.shape === text.shape).length > 1 ? `${text.shape} ${k + 1}` : text.shape);
  return (
    <Stage scene={scene}>
      {(viewport) => (
        <>
          <svg aria-hidden="true">
            <path className="outlines" d={pathOf(shapes.map(outlineOf), viewport)} />
            {preview && <path className="stroke" d={pathOf([outlineOf(preview)], viewport)} />}
          </svg>
          {shapes.flatMap((shape, k) =>
            gripsOf(shape).map(({ label, at, level, numbersAt }) => (
              <Handle
                key={`${k} ${label}`}
                viewport={viewport}
                label={`${nameOf(shape, k)}: ${label}`}
                at={at}
                level={level}
                guides={corners}
                onDrag={(to) => setPreview(to && { ...shape, numbers: numbersAt(to) })}
                onMove={(to, gesture) => perform((script) => reshape(script, k, numbersAt(to)), gesture)}
              />
            )),
          )}
        </>
      )}
    </Stage>
  );
}

export const SHAPES: Tool = {
  name: 'Shape',
  hint: 'Drag a corner, or the centre or the rim of a disk.',
  keys: 'Tab to a handle; arrows move it.',
  objection({ script, shapes }) {
    if (script.all('meshFile').length > 0)
      return 'This domain comes from a mesh file, so it has no corners in the text.';
    if (script.space.length === 3) return 'A box in three variables is changed by typing its intervals.';
    if (script.space.length === 2)
      return 'This box is given by its intervals. For corners to drag, write a line such as “domain rect(0, 0, 1, 1)” in their place.';
    if (shapes.flatMap(cornersOf).length > MOST_CORNERS)
      return `At most ${MOST_CORNERS} corners can be dragged, and this domain has more.`;
    return shapes.length > 0
      ? undefined
      : 'The numbers of the domain line cannot be worked out here. Write them more plainly.';
  },
  Component: Shapes,
};
