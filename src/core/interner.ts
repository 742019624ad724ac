import { IntList } from './arrays.js';

/** Numbers distinct triples of 32-bit integers, from 0, in order of first sight. */
export class TripleInterner {
  /** Three entries for each number. */
  readonly triples = new IntList(3 << 10);
  /** Open addressing: a triple's number plus one, or 0. */
  private slots = new Int32Array(1 << 11);

  get size(): number {
    return this.triples.length / 3;
  }

  clear(): void {
    this.triples.length = 0;
    this.slots.fill(0);
  }

  intern(a: number, b: number, c: number): number {
    const { slots, triples } = this;
    const { values } = triples;
    const mask = slots.length - 1;
    let slot = hash(a, b, c) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const start = 3 * (slots[slot] - 1);
      if (values[start] === a && values[start + 1] === b && values[start + 2] === c) return slots[slot] - 1;
    }
    triples.push(a);
    triples.push(b);
    triples.push(c);
    const { size } = this;
    slots[slot] = size;
    if (size > 0.6 * slots.length) this.grow();
    return size - 1;
  }

  private grow(): void {
    const slots = new Int32Array(2 * this.slots.length);
    const mask = slots.length - 1;
    const { values, length } = this.triples;
    for (let start = 0, number = 1; start < length; start += 3, number++) {
      let slot = hash(values[start], values[start + 1], values[start + 2]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = number;
    }
    this.slots = slots;
  }
}

function hash(a: number, b: number, c: number): number {
  let bits = Math.imul(a, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15) ^ b, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13) ^ c, 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
