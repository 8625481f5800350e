/** An element is one of the 2^level equal parts of a cell of the first grid. */
export interface Element {
  readonly root: number;
  readonly level: number;
  readonly position: number;
  readonly degree: number;
}

/** Elements in order, as the leaves of a binary tree over each cell of the first grid. */
export class Grid {
  readonly breaks: Float64Array;

  constructor(
    readonly roots: Float64Array,
    readonly elements: readonly Element[],
    readonly periodic: boolean,
  ) {
    const starts = elements.map(
      ({ root, level, position }) => roots[root] + ((roots[root + 1] - roots[root]) * position) / 2 ** level,
    );
    this.breaks = Float64Array.from([...starts, roots[roots.length - 1]]);
  }

  static over(roots: Float64Array, degree: number, periodic: boolean): Grid {
    return new Grid(
      roots,
      Array.from(roots.subarray(1), (_, root) => ({ root, level: 0, position: 0, degree })),
      periodic,
    );
  }

  /** For one unknown. */
  get dofs(): number {
    return this.elements.reduce((sum, { degree }) => sum + degree - 1, this.periodic ? 0 : 2);
  }

  widthOf(k: number): number {
    return this.breaks[k + 1] - this.breaks[k];
  }

  with(elements: readonly Element[]): Grid {
    return new Grid(this.roots, elements, this.periodic);
  }

  raised(by: number): Grid {
    return this.with(this.elements.map((element) => ({ ...element, degree: element.degree + by })));
  }

  bisected(which: (k: number) => boolean): Grid {
    return this.with(this.elements.flatMap((element, k) => (which(k) ? halves(element) : [element])));
  }

  /** Refines, and never coarsens, until neighbours differ by at most one in level and one in degree. */
  smoothed(): Grid {
    let { elements } = this;
    for (let changed = true; changed;) {
      changed = false;
      const current = elements;
      elements = current.flatMap((element, k) => {
        const last = current.length - 1;
        const neighbours = [
          k > 0 || this.periodic ? current.at(k - 1) : undefined,
          k < last || !this.periodic ? current.at(k + 1) : current[0],
        ];
        const degree = Math.max(element.degree, ...neighbours.map((other) => (other?.degree ?? 0) - 1));
        const coarse = neighbours.some((other) => (other?.level ?? 0) > element.level + 1);
        changed ||= coarse || degree > element.degree;
        return coarse ? halves({ ...element, degree }) : [{ ...element, degree }];
      });
    }
    return this.with(elements);
  }

  equals({ elements }: Grid): boolean {
    const same = ({ level, degree }: Element, k: number): boolean =>
      level === elements[k].level && degree === elements[k].degree;
    return elements.length === this.elements.length && this.elements.every(same);
  }
}

export const halves = (element: Element): Element[] =>
  [0, 1].map((half) => ({ ...element, level: element.level + 1, position: 2 * element.position + half }));
