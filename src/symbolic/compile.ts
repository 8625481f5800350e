import { TIME, type Expr, type ExprOf } from './expression.js';
import { OPERATORS, type Operator } from './operators.js';
import { postOrder } from './traverse.js';

/**
 * Evaluates expressions at `count` points and one time. Point i reads its inputs from input[i · inputs.length + j] and
 * writes output[start + i · outputs.length + j].
 */
export type Kernel = (t: number, count: number, input: Float64Array, output: Float64Array, start?: number) => void;

type Compiled = (
  parameters: Float64Array,
  t: number,
  count: number,
  input: Float64Array,
  output: Float64Array,
  start: number,
) => void;

const literal = (value: number): string => (value < 0 ? `(${value})` : String(value));

const INLINE: Partial<Record<Operator, (a: string, b: string, c: string) => string>> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  neg: (a) => `-${a}`,
  less: (a, b) => `${a} < ${b} ? 1 : 0`,
  atMost: (a, b) => `${a} <= ${b} ? 1 : 0`,
  if: (condition, a, b) => `${condition} === 0 ? ${b} : ${a}`,
};

function operation({ operator, args }: ExprOf<'apply'>, names: readonly string[]): string {
  const [a, b, c] = names;
  if (operator === 'pow' && args[1].kind === 'number') {
    const exponent = args[1].value;
    if (Number.isInteger(exponent) && Math.abs(exponent) <= 6) {
      const product = Array.from({ length: Math.abs(exponent) }, () => a).join(' * ');
      return exponent > 0 ? product : `1 / (${product})`;
    }
  }
  return INLINE[operator]?.(a, b, c) ?? `${operator}_(${names.join(', ')})`;
}

/** The body of a kernel. It is made of operator names, numbers and indices alone, so no text of the user's is in it. */
function generate(inputs: readonly Expr[], outputs: readonly Expr[]): string {
  const slots = new Map(inputs.map((node, j) => [node, j]));
  const reach = (node: Expr): readonly Expr[] =>
    !slots.has(node) && (node.kind === 'apply' || node.kind === 'sum') ? node.args : [];

  // What a node's value changes with: the point in hand, and the counters of the sums around it.
  const POINT = -1;
  const loopsOf = new Map<Expr, readonly number[]>();
  for (const node of postOrder(outputs, reach)) {
    const loops = new Set(reach(node).flatMap((arg) => loopsOf.get(arg) ?? []));
    if (slots.has(node)) loops.add(POINT);
    else if (node.kind === 'counter') loops.add(node.label);
    else if (node.kind === 'sum') loops.delete(node.label);
    loopsOf.set(node, [...loops]);
  }

  let variables = 0;
  /** Writes the nodes under `roots` that change with none but the `open` loops, and are not yet named. */
  function block(roots: readonly Expr[], open: readonly number[], names: Map<Expr, string>): string {
    const nameOf = (node: Expr): string => names.get(node) ?? 'NaN';
    const lines: string[] = [];
    for (const node of postOrder(roots, (inner) => (names.has(inner) ? [] : reach(inner)))) {
      if (names.has(node) || !loopsOf.get(node)?.every((loop) => open.includes(loop))) continue;
      let name = `v${variables++}`;
      const slot = slots.get(node);
      if (slot !== undefined) lines.push(`const ${name} = input[from + ${slot}];`);
      else if (node.kind === 'number') name = literal(node.value);
      else if (node.kind === 'counter') name = `k${node.label}`;
      else if (node.kind === 'variable' && node.axis === TIME) name = 't';
      else if (node.kind === 'parameter') lines.push(`const ${name} = parameters[${node.index}];`);
      else if (node.kind === 'apply') lines.push(`const ${name} = ${operation(node, node.args.map(nameOf))};`);
      else if (node.kind === 'sum') {
        const [term, first, last] = node.args;
        const [k, inner] = [`k${node.label}`, new Map(names)];
        lines.push(
          `let ${name} = 0;`,
          `for (let ${k} = ${nameOf(first)}; ${k} <= ${nameOf(last)}; ${k}++) {`,
          block([term], [...open, node.label], inner),
          `${name} += ${inner.get(term)};\n}`,
        );
      } else throw new Error(`a node of kind ${node.kind} is not among the kernel's inputs`);
      names.set(node, name);
    }
    return lines.join('\n');
  }

  const names = new Map<Expr, string>();
  return [
    block(outputs, [], names),
    `for (let i = 0, from = 0, to = start; i < count; i++, from += ${inputs.length}, to += ${outputs.length}) {`,
    block(outputs, [POINT], names),
    ...outputs.map((node, j) => `output[to + ${j}] = ${names.get(node)};`),
    '}',
  ].join('\n');
}

// Keyed by source, so that a text which differs only in its parameters reuses code that is already optimised.
const CACHED_KERNELS = 256;
const cache = new Map<string, Compiled>();

function load(body: string): Compiled {
  let compiled = cache.get(body);
  if (!compiled) {
    const functions = Object.keys(OPERATORS).map((operator) => `${operator}_`);
    const source = `'use strict'; return (parameters, t, count, input, output, start) => {\n${body}\n};`;
    // oxlint-disable-next-line no-new-func, typescript/no-implied-eval -- the one place where code is generated
    compiled = new Function(...functions, source)(...Object.values(OPERATORS)) as Compiled;
  }
  cache.delete(body);
  cache.set(body, compiled);
  if (cache.size > CACHED_KERNELS) cache.delete(cache.keys().next().value ?? '');
  return compiled;
}

/** By the ids of the nodes, which are kept alive with it. That saves writing the source again for a slider's next run. */
const byGraph = new Map<string, { readonly compiled: Compiled; readonly nodes: readonly Expr[] }>();

function compiledFor(inputs: readonly Expr[], outputs: readonly Expr[]): Compiled {
  const nodes = [...inputs, ...outputs];
  const key = `${inputs.length} ${nodes.map(({ id }) => id).join()}`;
  const known = byGraph.get(key) ?? { compiled: load(generate(inputs, outputs)), nodes };
  byGraph.delete(key);
  byGraph.set(key, known);
  if (byGraph.size > CACHED_KERNELS) byGraph.delete(byGraph.keys().next().value ?? '');
  return known.compiled;
}

/**
 * Straight-line code for `outputs`, with common subexpressions shared and all that is the same at every point hoisted.
 * Any node may be an input. Space variables, unknowns and nonlocal nodes must be; time is `t` unless it is listed.
 */
export function compile(inputs: readonly Expr[], outputs: readonly Expr[], parameters: Float64Array): Kernel {
  const compiled = compiledFor(inputs, outputs);
  return (t, count, input, output, start = 0) => compiled(parameters, t, count, input, output, start);
}
