/** Which conditions hold on a side, and giving it another. */
import { within, type StatementOf, type Term } from '../syntax.js';
import { refuse, type Edit, type Script, type Splice } from './script.js';

type Relation = StatementOf<'relation'>;

/** A side of a domain or a box, or an end of a line, as a condition refers to it. */
export interface Side {
  readonly label: string;
  /** Such as `at x = 0`, `on top` or `on boundary where x < 0`. */
  readonly selector: string;
  /** The names that it answers to. */
  readonly names: readonly string[];
  /** The variable that is constant on it, if it is a face of the box. */
  readonly face?: { readonly variable: string; readonly at: number };
  /** Why it can take no condition. */
  readonly objection?: string;
}

export const FACE_NAMES = [
  ['left', 'right'],
  ['bottom', 'top'],
  ['front', 'back'],
] as const;

export interface Condition {
  readonly statement: Relation;
  readonly unknown: string | undefined;
  /** Of its highest derivative. */
  readonly order: number;
  /** Whether it is for the whole boundary, for this side by name, or for a stretch of either. */
  readonly reach: 'all' | 'side' | 'stretch';
  /** The other sides that it names, as a selector. */
  readonly others?: string;
}

export const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-11 * Math.max(Math.abs(a), Math.abs(b));

/** The sides of a box or the ends of a line: two for each variable. */
export function facesOf({ space, coordinates }: Script): Side[] {
  return space.flatMap(({ name, typed, ends, typedEnds, periodic }, axis) =>
    FACE_NAMES[axis].map((word, end): Side => {
      const place = `${typed} = ${typedEnds[end]}`;
      const named = space.length > 1 && coordinates === 'cartesian';
      const isCentre = coordinates !== 'cartesian' && axis === 0 && ends[end] === 0;
      const centre = isCentre ? `${place} is the centre, where symmetry takes the place of a condition.` : undefined;
      return {
        label: named ? word : place,
        selector: named ? `on ${word}` : `at ${place}`,
        names: [word],
        face: { variable: name, at: ends[end] },
        objection: periodic
          ? `${typed} is periodic, so its ends are joined. Remove that line to give them conditions.`
          : centre,
      };
    }),
  );
}

const ORDERS: Partial<Record<string, number>> = { dn: 1, grad: 1, div: 1, lap: 2 };

/** The unknowns of a formula as they come, each with the order of its derivative. */
export function leavesOf(script: Script, term: Term, order = 0): { name: string; order: number }[] {
  if (term.kind === 'name') return script.isUnknown(term.name) ? [{ name: term.name, order }] : [];
  if (term.kind === 'builtin' && term.name === 'exact') return [];
  let own = term.kind === 'builtin' ? (ORDERS[term.name] ?? 0) : 0;
  if (term.kind === 'derivative') own = term.by.length;
  if (term.kind === 'primed') own = term.primes;
  return term.parts.flatMap((part) => leavesOf(script, part, order + own));
}

/** The offset of the `at`, `on` or `for` that follows a relation's last formula, or else of its end. */
export function endOfBody(script: Script, { sides, place }: Relation): number {
  const [, last] = script.spanOf(sides[sides.length - 1].place);
  const [, end] = script.spanOf(place);
  return last + /^(?:\s*(?:\\right)?[)\]}])*/.exec(script.text.slice(last, end))![0].length;
}

const compact = (words: string): string => words.replace(/\s/g, '');

function reachOf(script: Script, statement: Relation, side: Side): Pick<Condition, 'reach' | 'others'> | undefined {
  const { qualifier, sides, place } = statement;
  const isHere = (position: Term | undefined): boolean =>
    side.face !== undefined && position !== undefined && isNear(script.valueOf(position), side.face.at);
  if (!qualifier || qualifier.kind === 'for') {
    // u(0, t) = 1: every unknown in it is taken at this face.
    const axis = script.reading.scope.space.indexOf(side.face?.variable ?? '');
    const points = within(sides).filter(({ kind, parts }) => kind === 'point' && isHere(parts[axis + 1]));
    const count = (terms: readonly Term[]): number => terms.flatMap((term) => leavesOf(script, term)).length;
    if (points.length === 0) return undefined;
    if (count(points) === count(sides)) return { reach: 'side' };
    const chained = sides.length > 2 && points.some((point) => sides.includes(point));
    return chained ? { reach: 'side', others: '' } : undefined;
  }
  if (compact(script.text.slice(endOfBody(script, statement), script.spanOf(place)[1])) === compact(side.selector))
    return { reach: 'side' };
  const narrowed =
    qualifier.where !== undefined &&
    !within([qualifier.where]).some((term) => term.kind === 'name' && term.name === 't');
  let [rest, count] = [[] as string[], 0];
  if (qualifier.kind === 'on') {
    const { names } = qualifier;
    if (names.some(({ text }) => text.toLowerCase() === 'boundary')) return narrowed ? undefined : { reach: 'all' };
    const isOurs = (name: string): boolean => side.names.includes(name) || side.names.includes(name.toLowerCase());
    [rest, count] = [names.map(({ typed }) => typed).filter((name) => !isOurs(name)), names.length];
  } else {
    const away = qualifier.points.filter(
      ({ variable, value }) => variable.text !== side.face?.variable || !isHere(value),
    );
    [rest, count] = [
      away.map(({ variable, value }) => `${variable.typed} = ${script.typed(value.place)}`),
      qualifier.points.length,
    ];
  }
  if (rest.length === count) return undefined;
  if (narrowed) return { reach: 'stretch' };
  return { reach: 'side', others: rest.length > 0 ? `${qualifier.kind} ${rest.join(', ')}` : undefined };
}

/** All that speak of a side, those that others override included. */
export function conditionsOn(script: Script, side: Side): Condition[] {
  return script.all('relation').flatMap((statement) => {
    const reach = reachOf(script, statement, side);
    if (!reach) return [];
    const leaves = statement.sides.flatMap((term) => leavesOf(script, term));
    const order = Math.max(0, ...leaves.map((leaf) => leaf.order));
    return { ...reach, statement, order, unknown: leaves.find((leaf) => leaf.order === order)?.name };
  });
}

/** Those on one unknown that hold. Where it has several at a point, a narrower one replaces only that of its own order. */
export function holdingOn(script: Script, side: Side, unknown: string): Condition[] {
  const all = conditionsOn(script, side).filter((condition) => (condition.unknown ?? unknown) === unknown);
  const [wide, own] = (['all', 'side'] as const).map((reach) => all.filter((one) => one.reach === reach));
  const paired = wide.length > 1 || derivativeOrder(script, unknown) > 2;
  const isReplaced = ({ order }: Condition): boolean => own.some((other) => !paired || other.order === order);
  return all.filter((condition) => condition.reach !== 'all' || !isReplaced(condition));
}

function derivativeOrder(script: Script, unknown: string): number {
  const leaves = script.all('relation').flatMap(({ sides }) => sides.flatMap((term) => leavesOf(script, term)));
  return leaves.reduce((highest, { name, order }) => (name === unknown ? Math.max(highest, order) : highest), 0);
}

/** Writes `line` in place of a condition, which stays for the other sides that it names. */
export function replacing(script: Script, { statement, others }: Condition, line: string): Splice[] {
  const [from, to] = script.spanOf(statement.place);
  if (others === undefined) return [[[from, to], line]];
  if (others === '')
    refuse(`Line ${statement.place.line} sets several sides in one chain. Give each a line of its own.`);
  return [[[endOfBody(script, statement), to], ` ${others}`], script.insertion(line, statement)];
}

/** Gives a side the condition `body`, such as `u = 0`, whose highest derivative is of this order. */
export function setCondition(script: Script, side: Side, unknown: string, body: string, order: number): Edit {
  if (side.objection) refuse(side.objection);
  if (/[#;%]|=.*[^<>=!]=(?!=)/.test(body)) refuse('Type one formula, such as 0 or sin(pi*t).');
  const line = `${body} ${side.selector}`;
  const holding = holdingOn(script, side, unknown).filter(({ reach }) => reach !== 'stretch');
  const old = holding.find((one) => one.order === order) ?? holding.toSorted((a, b) => b.order - a.order)[0];
  const paired = holding.length > 1 || derivativeOrder(script, unknown) > 2;
  const lacking = paired && holding.length < 2 && old?.order !== order;
  if (old?.reach === 'side' && !lacking) return { text: script.spliced(replacing(script, old, line)) };
  if (old && paired && !lacking && old.order !== order) {
    // It would not be overridden, so it is narrowed to the other faces on which it holds.
    const others = facesOf(script)
      .filter((face) => !face.objection && face.selector !== side.selector)
      .filter((face) => holdingOn(script, face, unknown).some(({ statement }) => statement === old.statement))
      .map(({ names }) => names[0]);
    const narrowed = { ...old, others: others.length > 0 ? `on ${others.join(', ')}` : undefined };
    if (script.space.length > 0) return { text: script.spliced(replacing(script, narrowed, line)) };
    refuse(
      `${script.spelt(unknown)} has two conditions there, and line ${old.statement.place.line} is for the whole boundary. Write that line for each side, then try again.`,
    );
  }
  const relations = script.all('relation');
  return {
    text: script.spliced([
      script.insertion(line, relations.findLast(({ qualifier }) => qualifier) ?? relations.at(-1)),
    ]),
  };
}
