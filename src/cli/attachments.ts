import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { LIMITS } from '../language/limits.js';
import type { RunOptions } from '../run/events.js';
import { codeOf } from './outcome.js';

const megabytes = (bytes: number): string => `${bytes / 2 ** 20} MB`;

/** The files in a problem's own folder and below it. A text from someone else must not be able to read any other. */
export function filesBeside(problemFile: string): RunOptions['files'] {
  const isOutside = (folder: string, path: string): boolean =>
    relative(folder, path).split(sep)[0] === '..' || isAbsolute(relative(folder, path));
  return {
    get(name) {
      const folder = realpathSync(problemFile === '-' ? '.' : dirname(problemFile));
      const outside = new Error("lies outside the problem's folder. Move it beside the problem");
      if (isOutside(folder, resolve(folder, name))) throw outside;
      try {
        const path = realpathSync(resolve(folder, name));
        if (isOutside(folder, path)) throw outside;
        const stats = statSync(path);
        if (stats.size > LIMITS.meshFileBytes)
          throw new Error(
            `is past the limit of ${megabytes(LIMITS.meshFileBytes)} for a mesh, and ${megabytes(LIMITS.tableBytes)} for a table. Use a smaller one`,
          );
        return stats.isFile() ? readFileSync(path) : undefined;
      } catch (fault) {
        if (codeOf(fault) === 'ENOENT') return undefined;
        throw codeOf(fault) ? new Error(`cannot be read (${codeOf(fault)})`) : fault;
      }
    },
  };
}
