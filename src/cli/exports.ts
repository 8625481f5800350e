/** Writes the files that `fluxion solve` is asked for. */
import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, dirname, format, parse, resolve } from 'node:path';
import { reportsCsv, solutionCsv, studyCsv } from '../files/export/csv.js';
import { pvdOf, vtuOf } from '../files/export/vtu.js';
import type { Plan } from '../run/events.js';
import type { SolveResult } from '../run/result.js';
import type { Solution } from '../run/study/types.js';
import { codeOf, UsageError } from './outcome.js';

export const EXPORTS = ['csv', 'reports', 'vtu', 'tables'] as const;
export type ExportFlags = Partial<Readonly<Record<(typeof EXPORTS)[number], string>>>;

/** Before the solve, so that a long one is not lost to a wrong path. */
export function checkTargets(flags: ExportFlags, problemFile: string): void {
  const taken = new Set(existsSync(problemFile) ? [realpathSync(problemFile)] : []);
  for (const flag of EXPORTS) {
    const path = flags[flag];
    if (path === undefined) continue;
    const whole = existsSync(path) ? realpathSync(path) : resolve(path);
    if (taken.has(whole) || (existsSync(path) && statSync(path).isDirectory()))
      throw new UsageError(`--${flag} ${path} names the problem, a folder or another output. Give a file of its own.`);
    taken.add(whole);
    try {
      accessSync(dirname(whole), constants.W_OK);
    } catch (fault) {
      throw new UsageError(`--${flag} cannot write to the folder ${dirname(path)} (${codeOf(fault)}). Choose another.`);
    }
  }
}

/** Why the problem has nothing for one of the flags. */
export function idleFlag(flags: ExportFlags, plan: Plan, studies: number): string | undefined {
  if (flags.vtu !== undefined && plan.space.length === 0)
    return '--vtu needs a space variable. Use --csv for this problem.';
  return flags.tables !== undefined && studies === 0 ? '--tables needs a "study" line in the problem.' : undefined;
}

/** `out.vtu` as `out-2.vtu`. */
function numbered(path: string, index: number): string {
  const { dir, name, ext } = parse(path);
  return format({ dir, name: `${name}-${index + 1}`, ext });
}

export async function writeExports(
  flags: ExportFlags,
  plan: Plan,
  result: SolveResult,
  solutions: readonly Solution[],
): Promise<void> {
  const { csv, reports, vtu, tables } = flags;
  if (csv !== undefined) await writeFile(csv, solutionCsv(plan, solutions));
  if (reports !== undefined) {
    const rows = result.outputs.map((output) => ({
      ...output,
      reports: plan.reports.map((name) => output.reports[name] ?? output.figures?.[name] ?? NaN),
    }));
    await writeFile(reports, reportsCsv(plan.reports, rows));
  }
  for (const [k, table] of tables === undefined ? [] : (result.studies ?? []).entries())
    await writeFile(k === 0 ? (tables ?? '') : numbered(tables ?? '', k), studyCsv(table));
  const last = solutions.at(-1);
  if (vtu === undefined || !last) return;
  const names = plan.unknowns.map(({ name }) => name);
  const series = solutions.map(({ t, field }, k) => ({
    t,
    field,
    path: k === solutions.length - 1 ? vtu : numbered(vtu, k),
  }));
  for (const { t, field, path } of series) await writeFile(path, vtuOf(names, field, t));
  if (series.length === 1) return;
  const index = series.map(({ t, path }) => ({ name: basename(path), t: t ?? 0 }));
  await writeFile(format({ dir: dirname(vtu), name: parse(vtu).name, ext: '.pvd' }), pvdOf(index));
}
