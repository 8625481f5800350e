/** Repeatable random choices, by the generator mulberry32. */
export class Dice {
  /** @param {number} seed */
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1);
  }

  /** In [0, 1). */
  next = () => {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };

  /** @param {number} share */
  chance = (share) => this.next() < share;

  /** @template T @param {readonly T[]} choices @returns {T} */
  pick = (choices) => choices[Math.floor(this.next() * choices.length)];

  /** To three digits. @param {number} from @param {number} to */
  between = (from, to) => Number((from + (to - from) * this.next()).toPrecision(3));

  /** Even in the logarithm. @param {number} from @param {number} to */
  spread = (from, to) => Number((from * (to / from) ** this.next()).toPrecision(2));
}
