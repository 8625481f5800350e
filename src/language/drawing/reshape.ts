/** Moving the corners, centres and rims of a domain's shapes. */
import { namesIn } from '../syntax.js';
import { conditionsOn, endOfBody, replacing } from './conditions.js';
import { refuse, Script, written, type Edit, type Point, type Splice } from './script.js';
import { outlineOf, shapesOf, sidesOf, type Shape } from './shapes.js';

const turn = (a: Point, b: Point, c: Point): number =>
  Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));

function checkSound(shape: Shape): void {
  if (shape.text.shape === 'disk') {
    if (!(shape.numbers[2] > 0)) refuse('A disk needs a radius above zero.');
    return;
  }
  const points = outlineOf(shape);
  const edges = points.slice(1).map((to, i) => [points[i], to]);
  if (
    edges.some(([a, b]) => a[0] === b[0] && a[1] === b[1]) ||
    points.every((point) => turn(points[0], points[1], point) === 0)
  )
    refuse('That would put two corners on one spot, or leave the shape no area.');
  const parts = ([a, b]: readonly Point[], [c, d]: readonly Point[]): boolean => turn(a, b, c) * turn(a, b, d) < 0;
  if (edges.some((one) => edges.some((other) => parts(one, other) && parts(other, one))))
    refuse('That would make two sides of the polygon cross.');
}

/** A condition on a side that has moved, and so is now referred to in other words, goes with it. */
function withConditionsMoved(before: Script, after: Script): string {
  const now = new Map(sidesOf(after, shapesOf(after)).map((side) => [side.key, side]));
  const was = sidesOf(before, shapesOf(before));
  let script = after;
  for (const old of was) {
    const side = now.get(old.key);
    if (!side || old.naming) continue;
    const renamed = side.selector !== old.selector;
    // Another side may still answer to the old name.
    const shared = was.some(
      ({ key, selector }) => key !== old.key && selector === old.selector && now.get(key)?.selector === selector,
    );
    const { length } = conditionsOn(script, old);
    for (let k = length - 1; k >= 0; k--) {
      const condition = conditionsOn(script, old)[k];
      if (condition?.reach !== 'side') continue;
      const { statement } = condition;
      if (!statement.qualifier || (!renamed && (statement.qualifier.kind === 'on' || side.face?.at === old.face?.at)))
        continue;
      const line = `${script.text.slice(script.spanOf(statement.place)[0], endOfBody(script, statement))} ${side.selector}`;
      script = new Script(
        script.spliced(renamed && shared ? [script.insertion(line, statement)] : replacing(script, condition, line)),
      );
    }
  }
  return script.text;
}

/** Gives a shape new numbers. One that is typed as a parameter sets that; one that is a formula of names stays. */
export function reshape(script: Script, index: number, numbers: readonly number[]): Edit {
  const shape = shapesOf(script)[index];
  const splices = new Map<number, Splice>();
  const remarks: string[] = [];
  shape.terms.forEach((term, k) => {
    if (written(numbers[k]) === written(shape.numbers[k])) return;
    const parameter = script.all('param').find(({ name }) => term.kind === 'name' && name.text === term.name);
    const target = parameter?.value ?? term;
    if (namesIn([target]).some((name) => script.reading.scope.declared.has(name))) {
      remarks.push(
        `${script.typed(term.place)} is a formula, so it stays. Move its sliders, or type a number in its place.`,
      );
      return;
    }
    const [low, high] = parameter?.range?.map((end) => script.valueOf(end)) ?? [-Infinity, Infinity];
    const value = Math.max(low, Math.min(high, numbers[k]));
    if (value !== numbers[k])
      remarks.push(`${parameter?.name.typed} stops at ${written(value)}, the end of its slider.`);
    const span = script.wholeSpanOf(target.place);
    if (value !== shape.numbers[k]) splices.set(span[0], [span, written(value)]);
  });
  if (splices.size === 0) return remarks.length > 0 ? refuse(remarks[0]) : { text: script.text };
  const moved = new Script(script.spliced([...splices.values()]));
  shapesOf(moved).forEach(checkSound);
  return { text: withConditionsMoved(script, moved), remark: remarks[0] };
}
