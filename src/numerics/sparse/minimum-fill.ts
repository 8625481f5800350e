/**
 * Ordering by approximate minimum fill (E. Rothberg and S. C. Eisenstat, Node selection strategies for bottom-up sparse
 * matrix ordering, 1998), on the quotient graph of P. R. Amestoy, T. A. Davis and I. S. Duff. It serves matrices of blocks,
 * whose graphs are small. On graded meshes it needs far fewer operations than straight cuts do.
 */
import type { Dissection } from './dissection.js';
import type { SparsePattern } from './matrix.js';

/** A child joins its parent's front if that adds at most this many zeros. Tuned: a front has a cost of its own. */
const FEW_ZEROS = 150;

/** Unknowns that are eliminated together. Afterwards the node stands for the clique that they leave. */
interface Node {
  readonly id: number;
  readonly unknowns: number[];
  /** Nodes that wait: the neighbours that no clique joins it to, and after its elimination its border. */
  near: Node[];
  cliques: Node[];
  state: 'waiting' | 'clique' | 'absorbed';
  /** Of a clique: the unknowns on its border, and how many of them the latest border lacks. */
  border: number;
  outside: number;
  fill: number;
  seen: number;
  /** Its place in the queue. */
  slot: number;
}

/** A binary heap with the least fill on top. */
class Queue {
  private readonly heap: Node[] = [];

  /** Adds a node, or moves one whose fill has changed. */
  update(node: Node): void {
    const { heap } = this;
    let slot = node.slot < 0 ? heap.length : node.slot;
    for (let up = (slot - 1) >> 1; slot > 0 && heap[up].fill > node.fill; slot = up, up = (slot - 1) >> 1)
      (heap[slot] = heap[up]).slot = slot;
    for (let down = 2 * slot + 1; down < heap.length; slot = down, down = 2 * slot + 1) {
      if (down + 1 < heap.length && heap[down + 1].fill < heap[down].fill) down++;
      if (heap[down].fill >= node.fill) break;
      (heap[slot] = heap[down]).slot = slot;
    }
    (heap[slot] = node).slot = slot;
  }

  take(): Node | undefined {
    const [top, last] = [this.heap[0], this.heap.pop()];
    if (!last || last === top) return last;
    last.slot = 0;
    this.update(last);
    return top;
  }
}

function nodesOf({ size, rowStarts, columns }: SparsePattern, leaders: Int32Array): Node[] {
  const [nodes, ids]: [Node[], Int32Array] = [[], new Int32Array(size)];
  for (let row = 0; row < size; row++) {
    const id = (ids[row] = leaders[row] === row ? nodes.length : ids[leaders[row]]);
    nodes[id] ??= {
      id,
      unknowns: [],
      near: [],
      cliques: [],
      state: 'waiting',
      border: 0,
      outside: 0,
      fill: 0,
      seen: -1,
      slot: -1,
    };
    nodes[id].unknowns.push(row);
  }
  for (const { unknowns, near } of nodes) {
    for (let row = unknowns[0], entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
      if (leaders[columns[entry]] === columns[entry] && columns[entry] !== row) near.push(nodes[ids[columns[entry]]]);
  }
  return nodes;
}

function weightOf(nodes: readonly Node[]): number {
  let sum = 0;
  for (const node of nodes) sum += node.unknowns.length;
  return sum;
}

function absorb(node: Node, other: Node): void {
  for (const unknown of other.unknowns) node.unknowns.push(unknown);
  other.unknowns.length = 0;
  other.state = 'absorbed';
}

/** Makes the pivot a clique, whose children are its `cliques`, and returns its border. */
function eliminate(pivot: Node): Node[] {
  const border: Node[] = [];
  pivot.state = 'clique';
  for (const { near } of [pivot, ...pivot.cliques]) {
    for (const node of near) {
      if (node.state !== 'waiting' || node.seen === pivot.id) continue;
      node.seen = pivot.id;
      border.push(node);
    }
  }
  for (const child of pivot.cliques) child.state = 'absorbed';
  const alike = new Map<number, Node>();
  for (const node of border) {
    node.near = node.near.filter((other) => other.state === 'waiting' && other.seen !== pivot.id);
    node.cliques = node.cliques.filter((clique) => clique.state === 'clique');
    let key = 0;
    for (const clique of node.cliques) {
      if (clique.seen !== pivot.id) clique.outside = clique.border;
      clique.seen = pivot.id;
      clique.outside -= node.unknowns.length;
      key = (31 * key + clique.id + 1) & 0xfffffff;
    }
    for (const other of node.near) key = (31 * key + other.id + 1) & 0xfffffff;
    const twin = alike.get(key);
    if (node.near.length + node.cliques.length === 0) absorb(pivot, node);
    else if (twin && same(twin.cliques, node.cliques) && same(twin.near, node.near)) absorb(twin, node);
    else alike.set(key, node);
  }
  pivot.near = border.filter((node) => node.state === 'waiting');
  pivot.border = weightOf(pivot.near);
  return pivot.near;
}

const same = (a: readonly Node[], b: readonly Node[]): boolean =>
  a.length === b.length && a.every((node, k) => node === b[k]);

/** With d neighbours of which c form a clique already, a node of w unknowns is charged (d² − c²) / √w. */
const fillOf = (degree: number, clique: number, { unknowns }: Node): number =>
  (degree * degree - clique * clique) / Math.sqrt(unknowns.length);

function joinSmallChildren(front: Node): void {
  const children: Node[] = [];
  for (const child of front.cliques) {
    const zeros = child.unknowns.length * (front.unknowns.length + front.border - child.border);
    if (zeros > FEW_ZEROS) children.push(child);
    else {
      for (const grandchild of child.cliques) children.push(grandchild);
      absorb(front, child);
    }
  }
  front.cliques = children;
}

/** `graph` must be symmetric. `leaders` gives, for each row, the first row with the same columns. */
export function minimumFill(graph: SparsePattern, leaders: Int32Array): Dissection {
  const [nodes, queue] = [nodesOf(graph, leaders), new Queue()];
  for (const node of nodes) {
    node.fill = fillOf(weightOf(node.near), 0, node);
    queue.update(node);
  }
  for (let pivot = queue.take(); pivot; pivot = queue.take()) {
    if (pivot.state !== 'waiting') continue;
    for (const node of eliminate(pivot)) {
      const clique = pivot.border - node.unknowns.length;
      let degree = clique + weightOf(node.near);
      for (const { outside } of node.cliques) degree += outside;
      node.cliques.push(pivot);
      node.fill = fillOf(degree, clique, node);
      queue.update(node);
    }
    joinSmallChildren(pivot);
  }

  // Parents before their children, which is the order of elimination backwards.
  const [order, ends, childCounts]: [Int32Array, number[], number[]] = [new Int32Array(graph.size), [], []];
  const stack = nodes.filter(({ state }) => state === 'clique');
  for (let front = stack.pop(), end = graph.size; front; front = stack.pop()) {
    ends.push(end);
    childCounts.push(front.cliques.length);
    order.set(front.unknowns, (end -= front.unknowns.length));
    for (const child of front.cliques) stack.push(child);
  }
  return { order, ends: ends.toReversed(), childCounts: childCounts.toReversed() };
}
