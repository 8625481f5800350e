// Solves the texts that it is sent, each within a limit on processor time.
import { library } from '../tools.js';

const { solve } = await library();
const TOO_SLOW = new Error('too slow');

function processorSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

process.on('message', (/** @type {{ text: string, seconds: number }} */ { text, seconds }) => {
  const end = processorSeconds() + seconds;
  const onStep = () => {
    if (processorSeconds() > end) throw TOO_SLOW;
  };
  solve(text, { onStep }).then(
    (result) => process.send?.({ result }),
    (/** @type {Error} */ fault) => process.send?.(fault === TOO_SLOW ? {} : { fault: fault.stack }),
  );
});
process.send?.({});
