// `npm run trial` solves 2,000 random problems with no method line and with each method. See docs/accuracy.md.
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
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
    /** A run is stopped after this long, and after six times as long with no method line. */
    seconds: { type: 'string', default: '10' },
    /** Prints the text of this seed. */
    show: { type: 'string' },
    built: { type: 'boolean' },
  },
});

class Solver {
  worker = new Worker(new URL('worker.js', import.meta.url));

  /** @param {import('./problems.js').Sample} sample @param {string} method @returns {Promise<Judgement>} */
  async judged(sample, method) {
    const signal = AbortSignal.timeout(1000 * Number(flags.seconds) * (method === 'auto' ? 6 : 1));
    // oxlint-disable-next-line unicorn/require-post-message-target-origin -- a thread's port has no origin
    this.worker.postMessage(method === 'auto' ? sample.text : `${sample.text}method ${method}\n`);
    try {
      const [{ result, fault }] = await once(this.worker, 'message', { signal });
      return fault ? { outcome: 'crashed', message: fault } : judge(sample, result);
    } catch (thrown) {
      await this.worker.terminate();
      this.worker = new Worker(new URL('worker.js', import.meta.url));
      return signal.aborted ? { outcome: 'too slow' } : { outcome: 'crashed', message: String(thrown) };
    }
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
    await solver.worker.terminate();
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
