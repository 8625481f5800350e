/** The problem on one mesh. */
import { modeCount } from '../../../numerics/basis/modal.js';
import { firstMesh, modesIn, type Mesh } from '../../../numerics/forest/mesh.js';
import { overlay, projection } from '../../../numerics/forest/transfer.js';
import type { Carry, State } from '../../../numerics/time/system.js';
import { add, mul, number, ONE, partial, rewrite, ZERO, type Expr } from '../../../symbolic/index.js';
import { figure, SolverFailure, type Snapshot, type Task } from '../../task.js';
import type { Scheme } from '../../time/scheme.js';
import { appliesTo } from '../core/conditions.js';
import { diffusionOf, inertiaOf, jet, type Balance } from '../core/form.js';
import { interiorPenalty } from '../core/interior-penalty.js';
import { planeModel, strengthsOf, type PlaneModel } from '../core/model.js';
import { noticing, projected } from '../core/sampling.js';
import { Space, type Terms } from '../core/space.js';
import { sumOf } from '../core/sum.js';
import { localErrors, rateJumps } from '../core/survey.js';
import { PlaneSystem, type Setting } from '../core/system.js';
import { rootMeshOf } from '../domain/index.js';
import { Indicating, markingTerms, type Indicators } from './indicators.js';
import type { DgOptions } from './options.js';

/** What all the meshes of one pass share. */
export interface Setup {
  readonly task: Task;
  readonly options: DgOptions;
  readonly model: PlaneModel;
  readonly terms: Terms;
  readonly setting: Setting;
  readonly indicating: Indicating;
  /** The degree of the first mesh, below which none falls, and the highest. */
  readonly degree: number;
  readonly maxDegree: number;
  /** The time indicator of the latest step, where the stepper has one. */
  timeIndicator?: () => number;
}

const SYMMETRY = { symmetric: 1, incomplete: 0, nonsymmetric: -1 };

export function termsOf(
  { problem }: PlaneModel,
  balances: readonly Balance[],
  options: DgOptions,
  conditions = problem.conditions,
): Terms {
  const form = interiorPenalty(problem, balances, { constant: options.penalty, symmetry: SYMMETRY[options.ip] });
  return {
    cell: form.cell,
    rough: form.rough,
    face: ({ boundary }) =>
      boundary ? form.boundary(conditions.filter((condition) => appliesTo(condition, boundary.names))) : form.face,
  };
}

export function setupOf(task: Task, options: DgOptions): Setup {
  const { problem, checking, asked } = task;
  const model = planeModel(problem, rootMeshOf(problem, options.cells));
  const { balances, floating } = model;
  const strengths = balances.map((_, e) => strengthsOf(model, e));
  const length = Math.min(...problem.space.map(({ from, to }) => to - from));
  /** With a u_t by which the slowest mode decays in a pseudo-time of about 1. */
  const relaxing = ({ flux, source }: Balance, c: number): Balance => {
    const rate = (strengths[c].diffusion / length + strengths[c].speed) / length;
    return { flux, source: add(source, mul(number(rate), jet(c, 0, 1))) };
  };
  const chooses = options.adapt === 'on' || options.adapt === 'hp';
  const cells = model.forest.rootCells.length * balances.length;
  const usual = chooses && cells < 1000 && (problem.time || asked.level < 3e-4) ? 3 : cells < 20_000 ? 2 : 1;
  // All modes of neighbouring triangles are coupled, so in time a high degree costs more than the cells that it saves.
  const highest = chooses && problem.time && model.forest.corners === 3 && asked.level >= 1e-5 ? 6 : 8;
  const maxDegree = options.maxdegree ?? Math.max(highest, options.degree ?? 0);
  return {
    task,
    options,
    model,
    terms: termsOf(model, problem.time || problem.traits.linear ? balances : balances.map(relaxing), options),
    setting: {
      accelerates: problem.unknowns.map(({ timeOrder }) => timeOrder === 2),
      floating,
      diffusion: strengths.map(({ diffusion }) => diffusion),
      steady: !problem.time,
    },
    indicating: new Indicating(model, options.penalty),
    degree: (options.degree ?? Math.min(usual, maxDegree)) + Number(checking),
    maxDegree: maxDegree + Number(checking),
  };
}

/** The root mesh, refined where it would overlook a narrow source, coefficient or initial value. */
export function startingMesh({ model, options, degree, task }: Setup): Mesh {
  const { time, unknowns, parameters } = model.problem;
  const first = firstMesh(model.forest, degree);
  if (!task.checking && (options.adapt === 'off' || options.adapt === 'p')) return first;
  const plain = (root: Expr): Expr =>
    rewrite(root, (node) => (node.kind === 'unknown' ? ZERO : node.kind === 'normal' ? ONE : undefined));
  const data = model.balances.flatMap((balance, c) =>
    [balance.source, partial(balance.source, jet(c)), diffusionOf(balance, c)].map(plain),
  );
  const times = time ? Array.from({ length: 12 }, (_, k) => time.from + (k / 11.2) * (time.to - time.from)) : [0];
  const lasting = noticing(first, data, parameters, times);
  // Cells with no parent are never merged.
  const kept = { ...lasting, cells: lasting.cells.map(({ root, place }) => ({ root, place })) };
  const starts = unknowns.flatMap(({ initial, initialRate }) =>
    [initial?.value ?? [], initialRate?.value ?? []].flat(),
  );
  return noticing(kept, starts, parameters, times.slice(0, 1));
}

/** Nonzero entries of the matrix beyond which its factors would take about a gigabyte. */
const MOST_ENTRIES = 1e7;

/** A failure if a mesh passes `maxdofs`, or if it would not fit in memory with degrees that are `higher`. */
export function lackOfRoom(
  { task, options, model }: Setup,
  mesh: Mesh,
  higher: number,
  progress: string,
): SolverFailure | undefined {
  const { unknowns, steering } = model.problem;
  const { corners } = model.forest;
  const dofs = unknowns.length * modesIn(mesh);
  const entries = sumOf(
    Array.from(
      mesh.degrees,
      (p) =>
        (corners === 4 ? 1 + 16 / (p + higher + 1) ** 2 : 4) * (unknowns.length * modeCount(corners, p + higher)) ** 2,
    ),
  );
  const cap = steering.method?.options.find(({ name }) => name === 'maxdofs');
  const capped = dofs > options.maxdofs && !task.checking;
  if (!capped && entries <= MOST_ENTRIES * Math.max(1, options.maxdofs / 200_000)) return undefined;
  const limit = capped ? `maxdofs=${options.maxdofs}` : 'the memory set aside for the factors allows';
  return new SolverFailure(
    `The next mesh would have ${figure(dofs, 7)} unknowns, more than ${limit}. ${progress} Loosen tol, or raise maxdofs.`,
    cap?.namePlace ?? steering.tolerance?.place,
    'cap',
  );
}

export function requireRoom(setup: Setup, mesh: Mesh, higher: number, progress: string): void {
  const failure = lackOfRoom(setup, mesh, higher, progress);
  if (failure) throw failure;
}

export class DgScheme implements Scheme {
  readonly space: Space;
  readonly system: PlaneSystem;
  readonly dofs: number;
  readonly easedRows = [];
  readonly needsSettling: boolean;
  /** During the first step on this mesh: by unknown and cell, ‖(u − Π u) / τ‖² for the solution that was carried here. */
  lostRate: (() => Float64Array[]) | undefined;

  constructor(
    readonly setup: Setup,
    readonly mesh: Mesh,
    terms = setup.terms,
  ) {
    const { balances } = setup.model;
    this.space = new Space(mesh, balances.length, terms);
    this.system = new PlaneSystem(this.space, setup.setting);
    this.dofs = this.space.size;
    this.needsSettling = balances.some((balance, c) => inertiaOf(balance, c) === ZERO);
  }

  initialValues(): Float64Array {
    const { problem, demand } = this.setup.task;
    const of = (formulas: (Expr | undefined)[]): Float64Array =>
      projected(this.space, formulas, problem.parameters, problem.time?.from ?? 0, demand.absolute, demand.relative);
    const y = of(problem.unknowns.map(({ initial, guess }) => (initial ?? guess)?.value));
    return this.joined(y, () => of(problem.unknowns.map(({ initialRate }) => initialRate?.value)));
  }

  /** By L2 projection, which keeps the integral of each unknown. */
  carryTo(other: DgScheme): Carry {
    const project = projection(this.space, other.space);
    const moved = (values: Float64Array): Float64Array =>
      other.space.rescaled(project(this.space.rescaled(values, 1), this.space.components), -1);
    return (y) => other.joined(moved(y), () => moved(this.system.levels(y, new Float64Array(y.length))[1]));
  }

  /** By unknown, the L2 norm. */
  norms(y: Float64Array): Float64Array {
    const { space, system } = this;
    const [squares, centred] = [new Float64Array(space.components), system.centred(y)];
    for (let i = 0; i < space.size; i++) squares[system.owner[i]] += centred[i] * centred[i];
    return squares.map((sum) => Math.sqrt((space.area * sum * space.components) / space.size));
  }

  /** By unknown, the L2 error that the demand allows. */
  allowances(y: Float64Array): Float64Array {
    const { absolute, relative } = this.setup.task.demand;
    return this.norms(y).map((norm, c) => Math.sqrt(this.space.area) * absolute[c] + relative * norm);
  }

  /** By unknown and cell, the squared L2 distance to a solution of higher degrees on the same cells. */
  squaredDistances(y: Float64Array, richer: { readonly scheme: DgScheme; readonly y: Float64Array }): Float64Array[] {
    const [low, high] = [this.space, richer.scheme.space];
    const [ours, theirs] = [
      low.rescaled(this.system.centred(y), 1),
      high.rescaled(richer.scheme.system.centred(richer.y), 1),
    ];
    return this.setup.model.balances.map((_, c) =>
      this.mesh.areas.map((area, cell) => {
        const [from, to] = [low.start(cell, c), high.start(cell, c)];
        const shared = low.start(cell, c + 1) - from;
        let squares = 0;
        for (let i = high.start(cell, c + 1) - to - 1; i >= 0; i--)
          squares += (theirs[to + i] - (i < shared ? ours[from + i] : 0)) ** 2;
        return area * squares;
      }),
    );
  }

  indicators({ t, y, yp }: State): Indicators[] {
    return this.setup.indicating.of(this.space, t, this.system.levels(y, yp), this.lostRate?.());
  }

  /** `squares` are the squared errors by unknown and cell. */
  picture(state: State, squares: readonly Float64Array[], figures: readonly number[] | undefined): Snapshot {
    const { space, system, dofs, setup } = this;
    const allowed = this.allowances(state.y);
    return {
      field: space.field(system.centred(state.y)),
      ...(setup.task.problem.time && { rate: space.field(system.centred(system.levels(state.y, state.yp)[1])) }),
      indicators: squares[0].map((_, cell) =>
        Math.max(...squares.map((own, c) => Math.sqrt(own[cell]) / allowed[c] || 0)),
      ),
      degrees: space.degrees.slice(),
      dofs,
      spatialErrors: Float64Array.from(squares, (own) => Math.sqrt(sumOf(own))),
      figures,
    };
  }

  figures(all: readonly Indicators[]): number[] {
    const root = (of: (own: Indicators) => number): number => Math.sqrt(sumOf(all.map(of)));
    const terms = this.setup.options.indicator;
    return [root((own) => sumOf(markingTerms(own, terms))), root((own) => own.oscillation), root((own) => own.jumps)];
  }

  snapshot(state: State): Snapshot {
    const { space, system, setup } = this;
    const levels = system.levels(state.y, state.yp);
    const { squares } = localErrors(space, state.t, levels);
    if (setup.task.checking) return this.picture(state, squares, undefined);
    const { from, to } = setup.task.problem.time ?? { from: 0, to: 1 };
    const inTime = [
      Math.sqrt(rateJumps(space, state.t, levels, 1e-7 * (to - from))),
      ...(setup.timeIndicator ? [setup.timeIndicator()] : []),
    ];
    return this.picture(state, squares, [...this.figures(this.indicators(state)), ...inTime]);
  }

  /** For each floating unknown, how far its sources and fluxes are apart on average. */
  imbalances({ t, y, yp }: State): Float64Array {
    const { system } = this;
    if (system.imbalance.length > 0) system.residual(t, y, yp, new Float64Array(system.size));
    return system.imbalance.map(Math.abs);
  }

  /** Sources and fluxes that do not balance. `rough` are the imbalances at another degree, which an error of quadrature would change. */
  fault(state: State, rough?: Float64Array): SolverFailure | undefined {
    const { model, setting, task } = this.setup;
    const imbalances = this.imbalances(state);
    const k = model.floating.findIndex((c, k) => {
      const allowed = (this.allowances(state.y)[c] * task.asked.level) / task.demand.level;
      const matters = (imbalances[k] * this.space.area ** 1.5) / setting.diffusion[c] > 100 * allowed;
      return matters && !(rough && Math.abs(rough[k] - imbalances[k]) > 0.02 * imbalances[k]);
    });
    if (k < 0) return undefined;
    const [{ name }, { place }] = [task.problem.unknowns[model.floating[k]], task.problem.equations[model.floating[k]]];
    const message = `There is no solution: only derivatives of ${name} are given, and its sources do not balance the flux through the boundary (they are ${figure(imbalances[k], 3)} apart on average). Balance them, or give ${name} a value somewhere.`;
    return new SolverFailure(message, place, 'problem');
  }

  /** By unknown and cell of the other mesh, the squared L2 norm of what carrying y there loses. */
  lossTo(other: DgScheme, y: Float64Array): Float64Array[] {
    const { space, mesh } = this;
    const [before, after] = [y, other.carryTo(this)(this.carryTo(other)(y))].map((values) => space.rescaled(values, 1));
    const pieces = overlay(mesh.tiling, other.mesh.tiling);
    return this.setup.model.balances.map((_, c) => {
      const squares = new Float64Array(other.mesh.areas.length);
      for (const { a, b } of pieces) {
        const area = Math.min(mesh.areas[a], other.mesh.areas[b]);
        for (let i = space.start(a, c); i < space.start(a, c + 1); i++)
          squares[b] += area * (before[i] - after[i]) ** 2;
      }
      return squares;
    });
  }

  private joined(values: Float64Array, rates: () => Float64Array): Float64Array {
    const { twins, size } = this.system;
    if (twins.length === 0) return values;
    const [y, v] = [new Float64Array(size), rates()];
    y.set(values);
    twins.forEach((entry, k) => (y[values.length + k] = v[entry]));
    return y;
  }
}
