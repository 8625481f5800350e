/** Statements as LaTeX, the way a textbook would print them. */
import { nameLatex, textLatex, Typesetter } from './latex.js';
import type { Scope } from './scope.js';
import type { Qualifier, Statement } from './syntax.js';

function qualifierLatex(qualifier: Qualifier, setter: Typesetter): string {
  if (qualifier.kind === 'for') return `\\text{for } ${setter.latex(qualifier.range)}`;
  const where = qualifier.where ? ` \\text{ where } ${setter.latex(qualifier.where)}` : '';
  if (qualifier.kind === 'at') {
    return `\\text{at } ${nameLatex(qualifier.points[0].variable.text)} = ${setter.list(qualifier.points.map(({ value }) => value))}${where}`;
  }
  const names = qualifier.names.map(({ text }) => (text.toLowerCase() === 'boundary' ? 'the boundary' : text));
  return textLatex(`on ${names.join(', ')}`) + where;
}

/** A long list is stacked, so that it fits a narrow panel. */
function inRows(values: readonly string[], more: boolean, perRow: number): string {
  const all = more ? [...values, '\\dots'] : values;
  if (all.length <= 4) return all.join(', ');
  const rows = all.flatMap((_, i) => (i % perRow === 0 ? all.slice(i, i + perRow).join(', ') : []));
  return `\\begin{array}{l} ${rows.join(', \\\\ ')} \\end{array}`;
}

export function typesetStatement(statement: Statement, scope: Scope): string {
  const setter = new Typesetter(scope.space.length + Number(scope.timed) > 1);
  switch (statement.kind) {
    case 'relation': {
      const sides = statement.sides
        .slice(0, 20)
        .map((side) => setter.latex(side))
        .join(' = ');
      return statement.qualifier ? `${sides} \\quad ${qualifierLatex(statement.qualifier, setter)}` : sides;
    }
    case 'interval':
      return `${setter.latex(statement.from)} \\le ${nameLatex(statement.name.text)} \\le ${setter.latex(statement.to)}`;
    case 'coordinates':
      return textLatex(`${statement.word.text.toLowerCase()} coordinates`);
    case 'periodic':
      return `\\text{periodic in } ${(statement.names.length > 0 ? statement.names.map(({ text }) => text) : scope.space).map(nameLatex).join(', ')}`;
    case 'shapes': {
      const shapes = statement.shapes.slice(0, 20).map(({ shape, cut, args, name }, i) => {
        const values = args
          .slice(0, 40)
          .map((arg) => (arg.kind === 'list' ? `(${setter.list(arg.parts)})` : setter.latex(arg)));
        const latex = `\\operatorname{${shape}}\\left(${inRows(values, args.length > 40, shape === 'polygon' ? 3 : 4)}\\right)`;
        return (
          (i === 0 ? '' : cut ? ' \\setminus ' : ' \\cup ') +
          (name ? `\\underbrace{${latex}}_{${textLatex(name.text)}}` : latex)
        );
      });
      return `\\Omega = ${shapes.join('')}`;
    }
    case 'meshFile':
      return `\\Omega ${textLatex(` from ${statement.file}`)}`;
    case 'let':
      return `${nameLatex(statement.name.text)}${statement.args ? `(${statement.args.map(nameLatex).join(', ')})` : ''} = ${setter.latex(statement.value)}`;
    case 'guess':
      return `${nameLatex(statement.name.text)} \\approx ${setter.latex(statement.value)} \\quad \\text{as a first guess}`;
    case 'exact':
      return `{${nameLatex(statement.name.text)}}^{\\text{exact}} = ${setter.latex(statement.value)}`;
    case 'report':
      return scope.reports.has(statement.name.text)
        ? `${nameLatex(statement.name.text)} = ${setter.latex(statement.value)}`
        : setter.latex(statement.value);
    case 'keep':
      return `${nameLatex(statement.name.text)} \\ge ${setter.latex(statement.bound)}`;
    default:
      return '';
  }
}
