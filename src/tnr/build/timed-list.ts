import { IntList } from '../../core/arrays.js';

/** Two digits hold any time of a day's window. */
const DIGIT_BITS = 10;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

interface Timed {
  times: Int32Array;
  values: Int32Array;
}

/** Collects values with their times, and sorts them by time in linear time. Equal times keep their order. */
export class TimedList {
  private readonly times = new IntList();
  private readonly values = new IntList();
  private readonly spare = new IntList();
  private readonly next = new Int32Array(DIGIT_MASK + 2);

  add(time: number, value: number): void {
    this.times.push(time);
    this.values.push(value);
  }

  /** Empties the list. The result lasts until the next `add`. */
  takeSorted(): Timed {
    const { length } = this.times;
    const sorted = { times: this.times.view(), values: this.values.view() };
    this.times.length = this.values.length = this.spare.length = 0;
    if (length === 0) return sorted;
    this.spare.extend(2 * length);
    const halfway = { times: this.spare.values.subarray(0, length), values: this.spare.values.subarray(length) };
    this.sortByDigit(sorted, halfway, 0);
    this.sortByDigit(halfway, sorted, DIGIT_BITS);
    return sorted;
  }

  private sortByDigit({ times, values }: Timed, into: Timed, shift: number): void {
    const next = this.next.fill(0);
    for (let index = 0; index < times.length; index++) next[((times[index] >> shift) & DIGIT_MASK) + 1]++;
    for (let digit = 0; digit <= DIGIT_MASK; digit++) next[digit + 1] += next[digit];
    for (let index = 0; index < times.length; index++) {
      const place = next[(times[index] >> shift) & DIGIT_MASK]++;
      into.times[place] = times[index];
      into.values[place] = values[index];
    }
  }
}
