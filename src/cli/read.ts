import { createReadStream } from 'node:fs';
import { decodeText, LIMITS } from '../language/index.js';
import { codeOf, messageOf, UsageError } from './outcome.js';

// The longest text, saved as UTF-16 with a byte-order mark. The language itself holds a shorter file to its limit.
const MOST_BYTES = 2 * LIMITS.textBytes + 2;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder; name a .pde file in it',
  EACCES: 'permission is denied',
};

export const nameOfSource = (file: string): string => (file === '-' ? 'stdin' : file);

/** The text of a file, or of standard input for `-`. Reading stops at the limit, however long the file is. */
export async function readProblem(file: string): Promise<string> {
  const refusal = (reason: string): UsageError => new UsageError(`Cannot read "${nameOfSource(file)}": ${reason}.`);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const source: AsyncIterable<Buffer> = file === '-' ? process.stdin : createReadStream(file);
    for await (const chunk of source) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MOST_BYTES) break;
    }
  } catch (fault) {
    throw refusal(REASONS[codeOf(fault)] ?? messageOf(fault));
  }
  if (size > MOST_BYTES) throw refusal(`it is longer than the limit of ${LIMITS.textBytes / 1024} kB of text`);
  return decodeText(Buffer.concat(chunks));
}
