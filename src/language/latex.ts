/** Formulas as LaTeX. Of the user's characters only letters and digits pass through. */
import { GREEK } from './greek.js';
import type { Term } from './syntax.js';

/** LaTeX, and how tightly its outermost operator binds. */
type Piece = readonly [string, number];
const [LOGIC, SUM, OPERATOR, PRODUCT, FRACTION, POWER, ATOM] = [0, 1, 2, 3, 4, 5, 6];

export const textLatex = (text: string): string =>
  `\\text{${text.slice(0, 80).replace(/[^a-zA-Z0-9 .,()/*+-]/g, (mark) => (mark === '_' ? '\\_' : '?'))}}`;

function wordLatex(word: string): string {
  if (word === 'eps' || word === 'epsilon') return '\\varepsilon ';
  if (GREEK.has(word) || word === 'pi') return `\\${word} `;
  if (/^(?:[a-zA-Z]|\d*)$/.test(word)) return word;
  const letters = word.normalize('NFD').replace(/\p{M}/gu, '');
  if (/^[a-zA-Z\d]+$/.test(letters)) return `\\mathrm{${letters}}`;
  return /^[а-яА-Я\w]+$/.test(word) ? `\\text{${word}}` : textLatex(word);
}

export function nameLatex(name: string): string {
  const [head, ...tail] = name.replace(/^_+|_+$/g, '').split('_');
  const digits = /(?<!\d)\d+$/.exec(head)?.[0] ?? '';
  const subscripts = [digits, ...tail].filter(Boolean).map((word) => wordLatex(word).trim());
  const base = wordLatex(head.slice(0, head.length - digits.length)).trim();
  return subscripts.length > 0 ? `${base}_{${subscripts.join(',')}}` : base;
}

function numberLatex(value: number): Piece {
  const plain = value === 0 || (value >= 1e-3 && value < 1e5);
  const [digits, exponent] = (plain ? String(value) : value.toExponential()).split('e');
  if (!exponent) return [digits, ATOM];
  return digits === '1' ? [`10^{${Number(exponent)}}`, POWER] : [`${digits} \\times 10^{${Number(exponent)}}`, PRODUCT];
}

/** Brackets grow only round tall contents, since growing ones add space. */
function bracketed(latex: string, open = '(', close = ')'): string {
  return /\\(?:frac|sum|int|begin|left)/.test(latex)
    ? `\\left${open}${latex}\\right${close}`
    : `${open}${latex}${close}`;
}

const atLeast = ([latex, binding]: Piece, least: number): string => (binding < least ? bracketed(latex) : latex);

const SIGNS = { '<': '<', '<=': '\\le', '>': '>', '>=': '\\ge', '==': '=', '!=': '\\ne' };
const STANDARD = 'sin cos tan sinh cosh tanh cot sec csc coth exp min max'.split(' ');
const RENAMED = new Map([
  ['asin', '\\arcsin'],
  ['acos', '\\arccos'],
  ['atan', '\\arctan'],
  ['log', '\\ln'],
  ['log10', '\\log_{10}'],
  ['log2', '\\log_{2}'],
  ['heaviside', '\\operatorname{H}'],
]);
const DEEPEST = 24;
const MOST_PARTS = 60;

export class Typesetter {
  private depth = 0;
  /** In a power, a fraction is set on one line. */
  private inline = false;

  /** `partial` when the problem has more than one variable. */
  constructor(private readonly partial: boolean) {}

  latex(term: Term): string {
    return this.set(term)[0];
  }

  list(terms: readonly Term[]): string {
    return [
      ...terms.slice(0, MOST_PARTS).map((term) => this.latex(term)),
      ...(terms.length > MOST_PARTS ? ['\\dots'] : []),
    ].join(', ');
  }

  private set(term: Term): Piece {
    if (this.depth >= DEEPEST) return ['\\cdots', ATOM];
    this.depth++;
    const [latex, binding] = this.form({ ...term, parts: term.parts.slice(0, MOST_PARTS) });
    this.depth--;
    return term.parts.length > MOST_PARTS ? [`${latex} \\cdots`, LOGIC] : [latex, binding];
  }

  private raised(term: Term): string {
    const { inline } = this;
    this.inline = true;
    const latex = this.latex(term);
    this.inline = inline;
    return latex;
  }

  private form(term: Term): Piece {
    const { parts } = term;
    switch (term.kind) {
      case 'number':
        return numberLatex(term.value);
      case 'name':
        return [term.name === 'normal' ? '\\mathbf{n}' : nameLatex(term.name), ATOM];
      case 'sum': {
        const signed = parts.map(
          (part, i) => `${i === 0 && term.signs[0] === '+' ? '' : term.signs[i]} ${atLeast(this.set(part), OPERATOR)}`,
        );
        return [signed.join(' ').trim(), SUM];
      }
      case 'product':
        return this.product(parts, term.signs);
      case 'power':
        return this.power(parts[0], this.raised(parts[1]));
      case 'comparison':
        return [
          parts
            .map((part, i) => (i > 0 ? ` ${SIGNS[term.signs[i - 1]]} ` : '') + atLeast(this.set(part), SUM))
            .join(''),
          LOGIC,
        ];
      case 'and':
      case 'or':
        return [
          parts
            .map((part) => (part.kind === 'or' ? bracketed(this.latex(part)) : this.latex(part)))
            .join(` \\text{ ${term.kind} } `),
          LOGIC,
        ];
      case 'not':
        return [`\\text{not } ${atLeast(this.set(parts[0]), SUM)}`, LOGIC];
      case 'builtin':
        return this.builtin(term.name, parts);
      case 'text':
        return [textLatex(term.text), ATOM];
      case 'table': {
        const names = textLatex(term.column === undefined ? term.file : `${term.file}, ${term.column}`);
        return [`\\operatorname{table}${bracketed(parts.length > 0 ? `${names}, ${this.list(parts)}` : names)}`, ATOM];
      }
      case 'call':
        return [
          nameLatex(term.name) +
            "'".repeat(Math.min(term.primes, 12)) +
            (parts.length > 0 ? bracketed(this.list(parts)) : ''),
          term.primes > 0 && parts.length === 0 ? POWER : ATOM,
        ];
      case 'series':
        return [
          `\\sum_{${nameLatex(term.counter)}=${this.raised(parts[0])}}^{${this.raised(parts[1])}} ${atLeast(this.set(parts[2]), OPERATOR)}`,
          OPERATOR,
        ];
      case 'derivative':
        return this.derivative(parts[0], term.by.slice(0, 12));
      case 'primed':
        return [atLeast(this.set(parts[0]), ATOM) + "'".repeat(Math.min(term.primes, 12)), POWER];
      case 'point':
        return [
          atLeast(this.set(parts[0]), FRACTION) + bracketed(this.list(parts.slice(1))),
          parts[0].kind === 'name' ? ATOM : FRACTION,
        ];
      case 'list': {
        const rows = parts.map((row) =>
          (row.kind === 'list' ? row.parts.slice(0, MOST_PARTS) : [row]).map((entry) => this.latex(entry)).join(' & '),
        );
        return [`\\begin{pmatrix} ${rows.join(' \\\\{} ')} \\end{pmatrix}`, ATOM];
      }
      case 'entry':
        return [`{${atLeast(this.set(parts[0]), ATOM)}}_{${this.raised(parts[1])}}`, ATOM];
    }
  }

  private juxtaposed(factors: readonly Piece[], dotted: readonly boolean[] = []): Piece {
    if (factors.length === 1) return factors[0];
    const latex = factors.map((factor, i) => {
      // An operator such as ∇ or ∑ reaches to the right, so only the last factor may be a bare one.
      const own = atLeast(factor, i === factors.length - 1 || dotted[i + 1] ? OPERATOR : PRODUCT);
      if (i === 0) return own;
      return (dotted[i] || /^(?:\d|\\frac\{\d)/.test(own) ? ' \\cdot ' : '\\,') + own;
    });
    return [latex.join(''), PRODUCT];
  }

  /** A division takes the factors since the last one as its numerator: a*b/c*d is (ab/c) d. */
  private product(parts: readonly Term[], signs: readonly string[]): Piece {
    const done: Piece[] = [];
    const doneDotted: boolean[] = [];
    let [run, dotted]: [Piece[], boolean[]] = [[], []];
    parts.forEach((part, i) => {
      const factor = this.set(part);
      if (signs[i] !== '/') {
        run.push(factor);
        dotted.push(signs[i] === '·');
        return;
      }
      // A derivative is a fraction already, so it stands beside this one: (a/b) ∂u/∂x.
      const beside =
        !this.inline && !dotted.includes(true) && parts[i - 1].kind === 'derivative' ? run.pop() : undefined;
      if (beside && run.length === 0) run.push(['1', ATOM]);
      const above = run.length > 0 ? this.juxtaposed(run, dotted) : (done.pop() ?? factor);
      if (run.length > 0) doneDotted.push(dotted[0]);
      done.push(
        this.inline
          ? [`${atLeast(above, PRODUCT)}/${atLeast(factor, POWER)}`, OPERATOR]
          : [`\\frac{${above[0]}}{${factor[0]}}`, FRACTION],
      );
      if (beside) {
        done.push(beside);
        doneDotted.push(false);
      }
      [run, dotted] = [[], []];
    });
    return this.juxtaposed([...done, ...run], [...doneDotted, ...dotted]);
  }

  private power(base: Term, exponent: string): Piece {
    if (base.kind === 'builtin' && /^(?:sin|cos|tan|sec)h?$/.test(base.name) && /^\d+$/.test(exponent)) {
      return [`${this.functionName(base.name)}^{${exponent}}${bracketed(this.list(base.parts))}`, POWER];
    }
    return [`${atLeast(this.set(base), ATOM)}^{${exponent}}`, POWER];
  }

  private derivative(operand: Term, by: readonly string[]): Piece {
    const mark = this.partial ? '\\partial ' : 'd';
    const power = (count: number): string => (count > 1 ? `^{${count}}` : '');
    const below = [...new Set(by)]
      .map((name) => mark + nameLatex(name) + power(by.filter((other) => other === name).length))
      .join('\\,');
    const above = mark.trim() + (power(by.length) || ' ');
    if (operand.kind === 'name') return [`\\frac{${above}${this.latex(operand)}}{${below}}`, FRACTION];
    return [`\\frac{${above}}{${below}}${bracketed(this.latex(operand))}`, PRODUCT];
  }

  private functionName(name: string): string {
    return RENAMED.get(name) ?? (STANDARD.includes(name) ? `\\${name}` : `\\operatorname{${name}}`);
  }

  private cases(term: Term): string[] {
    const rows: string[] = [];
    let rest = term;
    for (; rest.kind === 'builtin' && rest.name === 'if' && rows.length < MOST_PARTS; rest = rest.parts[2]) {
      rows.push(`${this.latex(rest.parts[1])} & \\text{if } ${this.latex(rest.parts[0])}`);
    }
    return [...rows, `${this.latex(rest)} & \\text{otherwise}`];
  }

  private builtin(name: string, parts: readonly Term[]): Piece {
    const [first, second] = parts;
    const operand = (): string =>
      first.kind === 'builtin' && first.name === 'lap' ? this.latex(first) : atLeast(this.set(first), ATOM);
    switch (name) {
      case 'sqrt':
        return [`\\sqrt{${this.latex(first)}}`, POWER];
      case 'abs':
      case 'norm':
        return [bracketed(this.latex(first), '\\lvert ', '\\rvert '), ATOM];
      case 'floor':
      case 'ceil':
        return [bracketed(this.latex(first), `\\l${name} `, `\\r${name} `), ATOM];
      case 'exp': {
        const exponent = this.raised(first);
        return exponent.length < 40 && !/\\(?:frac|begin|sum)/.test(exponent)
          ? [`e^{${exponent}}`, POWER]
          : [`\\exp${bracketed(this.depth < 6 ? this.latex(first) : exponent)}`, POWER];
      }
      case 'besselj':
        return [`J_{${this.raised(first)}}${bracketed(this.latex(second))}`, ATOM];
      case 'if':
        return [
          `\\begin{cases} ${this.cases({ kind: 'builtin', name, parts, place: first.place }).join(' \\\\{} ')} \\end{cases}`,
          OPERATOR,
        ];
      case 'grad':
        return [`\\nabla ${operand()}`, PRODUCT];
      case 'div':
        return [`\\nabla \\cdot ${operand()}`, OPERATOR];
      case 'lap':
        return [
          first.kind === 'builtin' && first.name === 'lap'
            ? `\\nabla^4 ${atLeast(this.set(first.parts[0]), ATOM)}`
            : `\\nabla^2 ${operand()}`,
          PRODUCT,
        ];
      case 'dn':
        return first.kind === 'name'
          ? [`\\frac{\\partial ${this.latex(first)}}{\\partial n}`, FRACTION]
          : [`\\frac{\\partial}{\\partial n}${bracketed(this.latex(first))}`, PRODUCT];
      case 'dot':
      case 'outer':
        return [
          parts.map((part) => atLeast(this.set(part), PRODUCT)).join(name === 'dot' ? ' \\cdot ' : ' \\otimes '),
          OPERATOR,
        ];
      case 'integral':
        return [`\\int_{\\Omega} ${atLeast(this.set(first), OPERATOR)} \\, d\\Omega`, PRODUCT];
      case 'maximum':
      case 'minimum':
        return [`\\${name.slice(0, 3)}_{\\Omega} ${atLeast(this.set(first), PRODUCT)}`, OPERATOR];
      case 'jump':
        return [bracketed(`\\!${bracketed(this.latex(first), '[', ']')}\\!`, '[', ']'), ATOM];
      case 'exact':
        return [
          `{${first.kind === 'name' ? this.latex(first) : bracketed(this.latex(first), '[', ']')}}^{\\text{exact}}`,
          POWER,
        ];
      default:
        return [this.functionName(name) + bracketed(this.list(parts)), POWER];
    }
  }
}
