import { LIMITS, overLimit } from '../limits.js';

/** What `Ids` holds for a row that was published but could not be used. */
export const DROPPED = -2;

/** How a note describes `getLoosely`. */
export const LOOSELY = 'without regard to case or a final ".0"';

/** The ids of one table, each with the index of its record. */
export class Ids {
  private readonly indexes = new Map<string, number>();
  /** The loose form of an id to the id, or to null where several share it. Made on the first miss. */
  private folded: Map<string, string | null> | undefined;
  /** Rows in a run name the same trip, and comparing a long id is cheaper than hashing it. */
  private recentId = '';
  private recentIndex: number | undefined;

  /** `file` is where the ids are defined. */
  constructor(readonly file: string) {}

  get size(): number {
    return this.indexes.size;
  }

  get(id: string): number | undefined {
    if (id !== this.recentId) {
      this.recentId = id;
      this.recentIndex = this.indexes.get(id);
    }
    return this.recentIndex;
  }

  set(id: string, index: number): void {
    if (this.folded && !this.indexes.has(id)) fold(this.folded, id);
    this.indexes.set(id, index);
    if (this.size > LIMITS.ids) throw overLimit(this.file, LIMITS.ids, 'different ids or texts');
    this.recentId = id;
    this.recentIndex = index;
  }

  /** The index of an id in a table where ids may repeat, and are numbered as they come. */
  number(id: string): number {
    if (this.get(id) === undefined) this.set(id, this.size);
    return this.get(id) as number;
  }

  /** For a reference that matches no id exactly. */
  getLoosely(id: string): number | undefined {
    if (!this.folded) {
      this.folded = new Map();
      for (const known of this.indexes.keys()) fold(this.folded, known);
    }
    const match = this.folded.get(looseForm(id));
    return match ? this.indexes.get(match) : undefined;
  }

  keys(): string[] {
    return [...this.indexes.keys()];
  }
}

function fold(folded: Map<string, string | null>, id: string): void {
  const loose = looseForm(id);
  folded.set(loose, folded.has(loose) ? null : id);
}

/** Data frames write the id 12 as 12.0 in a column that has gaps. */
function looseForm(id: string): string {
  return id.toLowerCase().replace(/^(\d+)\.0$/, '$1');
}
