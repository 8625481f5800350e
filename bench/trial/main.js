// `npm run trial` solves 2,000 random problems with no method line and with each method. See docs/accuracy.md.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { buildNode, install } from '../../bin/tasks/steps.js';
import { isWellEstimated, judge, METHODS } from './judge.js';
import { sampleOf } from './problems.js';

/** @typedef {import('./judge.js').Judgement} Judgement */

const { values: flags } = parseArgs({
  options: {
    from: { type: 'string', default: '0' },
    count: { type: 'string', default: '2000' },
    /** Only the kinds that match, or only these methods; `auto` is no method line. */
    kind: { type: 'string', default: '' },
    methods: { type: 'string' },
    threads: { type: 'string', default: String(availableParallelism()) },
    /** A run of a named method is stopped after this much processor time. */
    seconds: { type: 'string', default: '1' },
    /** Prints the text of this seed. */
    show: { type: 'string' },
    built: { type: 'boolean' },
  },
});

const AUTOMATIC_SECONDS = 60;
/** A single step that takes this long is a hang. */
const HANG_MS = 180_000;

class Solver {
  /** @type {import('node:child_process').ChildProcess | undefined} */
  worker;

  /** @param {import('./problems.js').Sample} sample @param {string} method @returns {Promise<Judgement>} */
  async judged(sample, method) {
    if (!this.worker) {
      this.worker = fork(new URL('worker.js', import.meta.url), { serialization: 'advanced' });
      await once(this.worker, 'message');
    }
    const [text, seconds] =
      method === 'auto'
        ? [sample.text, AUTOMATIC_SECONDS]
        : [`${sample.text}method ${method}\n`, Number(flags.seconds)];
    this.worker.send({ text, seconds });
    try {
      const [{ result, fault }] = await once(this.worker, 'message', {
        signal: AbortSignal.timeout(HANG_MS + 1000 * seconds),
      });
      return fault ? { outcome: 'crashed', message: fault } : result ? judge(sample, result) : { outcome: 'too slow' };
    } catch {
      this.stop();
      return { outcome: 'crashed', message: 'It hung, or its process ended.' };
    }
  }

  stop() {
    this.worker?.kill();
    this.worker = undefined;
  }
}

/** @param {string} method @param {Judgement} judgement */
function isNotable(method, judgement) {
  const { outcome, message } = judgement;
  if (method === 'auto') return outcome !== 'within' || message !== undefined || !isWellEstimated(judgement);
  return !['within', 'refused', 'too slow'].includes(outcome);
}

/** @param {Map<string, Judgement[]>} byMethod */
function summaryOf(byMethod) {
  const outcomes = ['within', 'outside', 'warned', 'failed', 'too slow', 'silently wrong', 'crashed'];
  const rows = [...byMethod].map(([method, all]) => {
    const taken = method === 'auto' ? all : all.filter(({ outcome }) => outcome !== 'refused');
    const estimated = taken.filter(({ effectivity }) => effectivity !== undefined);
    const counts = outcomes.map((wanted) => [wanted, taken.filter(({ outcome }) => outcome === wanted).length]);
    const share = `${((100 * estimated.filter(isWellEstimated).length) / (estimated.length || 1)).toFixed(1)}%`;
    return [method, { runs: taken.length, ...Object.fromEntries(counts), 'estimate within 3x': share }];
  });
  return Object.fromEntries(rows);
}

async function trial() {
  const seeds = Array.from({ length: Number(flags.count) }, (_, k) => Number(flags.from) + k);
  const samples = seeds.map(sampleOf).filter(({ kind }) => new RegExp(flags.kind).test(kind));
  const queue = samples.values();
  /** @type {Map<string, Judgement[]>} */
  const byMethod = new Map();
  const work = async () => {
    const solver = new Solver();
    for (const sample of queue) {
      for (const method of ['auto', ...METHODS[sample.dimension]]) {
        if (flags.methods && !flags.methods.split(',').includes(method)) continue;
        const judgement = await solver.judged(sample, method);
        byMethod.set(method, [...(byMethod.get(method) ?? []), judgement]);
        if (!isNotable(method, judgement)) continue;
        const { outcome, excess, effectivity, message = '' } = judgement;
        const figures =
          excess === undefined
            ? ''
            : ` error/tol ${excess.toPrecision(2)}, estimate/error ${effectivity?.toPrecision(2)}`;
        const name = method === 'auto' ? `auto ${judgement.method ?? ''}` : method;
        console.log(`${sample.seed} (${sample.kind}) ${name}: ${outcome}${figures} ${message.slice(0, 200)}`);
      }
    }
    solver.stop();
  };
  await Promise.all(Array.from({ length: Number(flags.threads) }, work));

  console.log(
    `${samples.length} problems, ${samples.filter(({ dimension }) => dimension === 2).length} of them in the plane`,
  );
  console.table(summaryOf(byMethod));
  const automatic = byMethod.get('auto') ?? [];
  const estimated = automatic.filter(({ effectivity }) => effectivity !== undefined);
  return (
    [...byMethod.values()].flat().every(({ outcome }) => outcome !== 'silently wrong' && outcome !== 'crashed') &&
    automatic.filter(({ outcome }) => outcome === 'within').length >= 0.98 * automatic.length &&
    estimated.filter(isWellEstimated).length >= 0.95 * estimated.length
  );
}

if (flags.show) process.stdout.write(sampleOf(Number(flags.show)).text);
else {
  if (!flags.built) {
    install();
    buildNode();
  }
  process.exitCode = (await trial()) ? 0 : 1;
}
