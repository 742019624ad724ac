const PAGE_BITS = 14;
const PAGE_MASK = (1 << PAGE_BITS) - 1;
/** The fields that every row has, before the caller's own. */
const Own = { previous: 0, sequence: 1, line: 2, count: 3 } as const;

/**
 * The rows of a large file, which may come in any order, until all are read. Each has a place in the sequence of a group
 * (its trip, shape or service), some integer fields and a distance. Pages let it grow without copying.
 */
export class RowStore {
  private readonly pages: Int32Array[] = [];
  /** Made only for pages that have a distance. */
  private readonly distancePages: (Float64Array | undefined)[] = [];
  private readonly lastRow: number[] = [];
  private readonly stride: number;
  private length = 0;

  constructor(fieldCount: number) {
    this.stride = Own.count + fieldCount;
  }

  /** Returns the new row. `distance` may be NaN. */
  add(group: number, sequence: number, line: number, distance: number): number {
    const row = this.length++;
    const page = row >>> PAGE_BITS;
    if (page === this.pages.length) this.pages.push(new Int32Array(this.stride << PAGE_BITS));
    while (this.lastRow.length <= group) this.lastRow.push(-1);
    this.write(row, Own.previous, this.lastRow[group]);
    this.write(row, Own.sequence, sequence);
    this.write(row, Own.line, line);
    this.lastRow[group] = row;
    if (!Number.isNaN(distance)) {
      this.distancePages[page] ??= new Float64Array(1 << PAGE_BITS).fill(Number.NaN);
      this.distancePages[page][row & PAGE_MASK] = distance;
    }
    return row;
  }

  set(row: number, field: number, value: number): void {
    this.write(row, Own.count + field, value);
  }

  get(row: number, field: number): number {
    return this.read(row, Own.count + field);
  }

  sequence(row: number): number {
    return this.read(row, Own.sequence);
  }

  line(row: number): number {
    return this.read(row, Own.line);
  }

  distance(row: number): number {
    return this.distancePages[row >>> PAGE_BITS]?.[row & PAGE_MASK] ?? Number.NaN;
  }

  /** A group's rows by sequence. Of rows with the same sequence the first is kept, and the others go to `onRepeat`. */
  rowsOf(group: number, onRepeat: (row: number) => void): number[] {
    const rows: number[] = [];
    for (let row = this.lastRow[group] ?? -1; row >= 0; row = this.read(row, Own.previous)) rows.push(row);
    rows.reverse().sort((a, b) => this.sequence(a) - this.sequence(b));
    return rows.filter((row, index) => {
      const repeated = index > 0 && this.sequence(row) === this.sequence(rows[index - 1]);
      if (repeated) onRepeat(row);
      return !repeated;
    });
  }

  private read(row: number, slot: number): number {
    return this.pages[row >>> PAGE_BITS][(row & PAGE_MASK) * this.stride + slot];
  }

  private write(row: number, slot: number, value: number): void {
    this.pages[row >>> PAGE_BITS][(row & PAGE_MASK) * this.stride + slot] = value;
  }
}
