/** An initial value: where it stands in the text, and the bumps that are added to it. */
import { within, type StatementOf, type Term } from '../syntax.js';
import { endOfBody } from './conditions.js';
import {
  refuse,
  Script,
  shifted,
  sumOf,
  times,
  written,
  type Edit,
  type Point,
  type Span,
  type Splice,
} from './script.js';

const isName = (term: Term, name: string): boolean => term.kind === 'name' && term.name === name;

/** `u = … at t = 0` or `u(x, 0) = …`; failing those, a history. */
export function startOf(script: Script, unknown: string): StatementOf<'relation'> | undefined {
  const isSubject = (term: Term): boolean =>
    isName(term, unknown) ||
    (term.kind === 'point' &&
      isName(term.parts[0], unknown) &&
      script.valueOf(term.parts.at(-1)!) === script.startTime);
  const about = script.all('relation').filter(({ sides }) => sides.slice(0, -1).some(isSubject));
  return (
    about.find(({ qualifier, sides }) =>
      qualifier?.kind === 'at'
        ? qualifier.points.every(({ variable }) => variable.text === 't')
        : sides[0].kind === 'point',
    ) ??
    about.find(
      ({ qualifier }) => qualifier?.kind === 'for' && within([qualifier.range]).some((term) => isName(term, 't')),
    )
  );
}

function formulaSpan(script: Script, statement: StatementOf<'relation'>): Span {
  const [first] = script.spanOf(statement.sides[statement.sides.length - 1].place);
  const sign = script.text.lastIndexOf('=', first) + 1;
  return [sign + /^\s*/.exec(script.text.slice(sign))![0].length, endOfBody(script, statement)];
}

/** Why an unknown's initial value cannot be drawn. */
export function startObjection(script: Script, unknown: string): string | undefined {
  if (script.startTime === undefined)
    return 'A steady problem has no initial value. Add a line such as “t in [0, 1]” and a time derivative.';
  const statement = startOf(script, unknown);
  if (statement && statement.sides.length > 2)
    return `Line ${statement.place.line} gives several initial values in one chain. Give each a line of its own.`;
  const evolves = within([
    ...script.all('relation').flatMap(({ sides }) => sides),
    ...script.all('let').map(({ value }) => value),
  ]).some(
    (term) =>
      term.kind === 'derivative' &&
      term.by.includes('t') &&
      within(term.parts).some(
        (part) =>
          part.kind === 'name' &&
          (part.name === unknown || script.reading.scope.declared.get(part.name)?.role === 'definition'),
      ),
  );
  return statement || evolves
    ? undefined
    : `${script.spelt(unknown)} has no time derivative, so its start follows from the equations.`;
}

/** An `exact` line is of the old start. Where conditions quote it, it lives on as a definition. */
function retireExact(script: Script): Edit {
  const lines = script.all('exact');
  if (lines.length === 0) return { text: script.text };
  const formulas = script.reading.statements.flatMap((one) =>
    one.kind === 'relation' ? one.sides : 'value' in one && one.value ? [one.value] : [],
  );
  const uses = within(formulas).filter((term) => term.kind === 'builtin' && term.name === 'exact');
  const shares = (line: number): boolean =>
    script.reading.statements.filter(({ place }) => place.line === line).length > 1;
  const stays = {
    text: script.text,
    remark: 'The exact line is still that of the old start, so disregard the true error.',
  };
  if (uses.length === 0) {
    if (lines.some(({ place }) => shares(place.line))) return stays;
    const spans = lines.map(({ place }) => script.spanOf(place));
    return {
      text: script.spliced(spans.map((span) => [span, script.text.slice(...span).replace(/^/gm, '# ')])),
      remark: 'The exact solution no longer holds, so its line is now a comment.',
    };
  }
  const nameFor = (unknown: string): string => `${unknown}Given`;
  const names = lines.map(({ name }) => name.text);
  const plain = uses.every(({ parts: [what] }) => names.some((name) => isName(what, name)));
  if (!plain || names.some((name) => script.reading.scope.declared.has(nameFor(name)))) return stays;
  const splices = [
    ...lines.map(({ place, name }): Splice => {
      const [from] = script.spanOf(place);
      return [[from, script.text.indexOf('=', from)], `let ${nameFor(name.text)} `];
    }),
    ...uses.map(({ place, parts: [what] }): Splice => [
      script.spanOf(place),
      nameFor(names.find((name) => isName(what, name))!),
    ]),
  ];
  return {
    text: script.spliced(splices),
    remark: `The exact solution no longer holds. The lines that quote it now call it ${nameFor(names[0])}.`,
  };
}

/** Changes the formula of an initial value, or adds the statement, whose formula is then taken to have been 0. */
export function changeStart(script: Script, unknown: string, change: (formula: string) => string): Edit {
  const objection = startObjection(script, unknown);
  if (objection) refuse(objection);
  const statement = startOf(script, unknown);
  const span = statement && formulaSpan(script, statement);
  const time = script.all('interval').find(({ name }) => name.text === 't')!;
  const splice: Splice = span
    ? [span, change(script.text.slice(...span))]
    : script.insertion(
        `${script.spelt(unknown)} = ${change('0')} at t = ${script.typed(time.from.place)}`,
        script.all('relation').at(-1),
      );
  return retireExact(new Script(script.spliced([splice])));
}

export interface Bump {
  readonly centre: Point;
  readonly height: number;
  readonly width: number;
}

/** The formulas of the plane's x and y. */
function planeOf({ space, coordinates }: Script): string[] {
  const [first, second] = space.length === 2 ? space.map(({ typed }) => typed) : ['x', 'y'];
  return coordinates === 'polar' ? [`${first}*cos(${second})`, `${first}*sin(${second})`] : [first, second];
}

function bumpFormula(script: Script, { centre, height, width }: Bump): string {
  const squares = planeOf(script).map((name, axis) => `(${shifted(name, centre[axis])})^2`.replace(/^\((\w+)\)/, '$1'));
  return times(height, `exp(-(${squares.join(' + ')})/${written(width)}^2)`);
}

const NUMBER = String.raw`[\d.]+(?:e[-+]?\d+)?`;

/** The terms of a formula that are bumps as they are written here, with their signs. */
function bumpsIn(script: Script, formula: string): (Bump & { readonly span: Span })[] {
  const squares = planeOf(script).map(
    (name) => String.raw`\(?${name.replace(/[\\*(){}]/g, '\\$&')}(?: ([-+] ${NUMBER}))?\)?\^2`,
  );
  const pattern = String.raw`(?:^(-?)| ([-+]) )(?:(${NUMBER})\*)?exp\(-\(${squares.join(' \\+ ')}\)/(${NUMBER})\^2\)(?= [-+] |$)`;
  const isOutermost = (before: string): boolean => before.split('(').length === before.split(')').length;
  return Array.from(formula.matchAll(new RegExp(pattern, 'g')))
    .filter(({ index }) => isOutermost(formula.slice(0, index)))
    .map((match) => {
      const [whole, lead, sign = lead, height = '1', x = '0', y = '0', width] = match;
      return {
        centre: [0 - Number(x.replace(' ', '')), 0 - Number(y.replace(' ', ''))],
        height: Number(sign + height),
        width: Number(width),
        span: [match.index, match.index + whole.length],
      };
    });
}

export function bumpsOf(script: Script, unknown: string): Bump[] {
  const statement = startOf(script, unknown);
  return statement ? bumpsIn(script, script.text.slice(...formulaSpan(script, statement))) : [];
}

/** Replaces the bump of this number, adds one if there is none such, or with no `bump` removes it. */
export function setBump(script: Script, unknown: string, index: number, bump: Bump | undefined): Edit {
  if (bump && !(Number.isFinite(bump.height) && bump.height !== 0)) refuse('Give the bump a height other than zero.');
  if (bump && !(bump.width > 0 && bump.width < Infinity)) refuse('Give the bump a width above zero.');
  return changeStart(script, unknown, (formula) => {
    const [from, to] = bumpsIn(script, formula)[index]?.span ?? [formula.length, formula.length];
    const before = formula === '0' ? '' : formula.slice(0, from);
    const own = bump ? sumOf(['', bumpFormula(script, bump)]) : '';
    const joined = before + own + formula.slice(to);
    return joined.replace(/^ \+ /, '').replace(/^ - /, '-') || '0';
  });
}
