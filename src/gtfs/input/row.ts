import type { Findings } from '../findings.js';
import type { ProblemKind } from '../report.js';
import { DROPPED, type Ids, LOOSELY } from './ids.js';
import type { Cells } from './parse.js';
import type { ValueType } from './values.js';

/** Thrown to drop the current row. Not an `Error`, whose stack would be costly for millions of bad rows. */
export class UnusableRow {
  constructor(
    readonly kind: ProblemKind,
    readonly fault: string,
    readonly example = '',
  ) {}
}

/**
 * The current row of a file. One object serves all rows. A fault in a value that the row needs throws `UnusableRow`.
 * A fault in any other is reported, and the value left out.
 */
export class Row {
  cells: Cells = {};
  line = 0;
  commaDelimited = true;

  constructor(
    private readonly file: string,
    private readonly findings: Findings,
  ) {}

  text(column: string): string {
    const text = this.cells[column]?.trim();
    if (text === undefined) return '';
    return text === 'NULL' || text === 'null' || text === '\\N' ? '' : text;
  }

  requiredText(column: string): string {
    const text = this.text(column);
    if (text === '') throw new UnusableRow('missing-value', `${column} is empty`);
    return text;
  }

  /** A value that the row needs. It may be empty only if `whenEmpty` is given. */
  value<T>(column: string, type: ValueType<T>, whenEmpty?: T): T {
    const text = whenEmpty === undefined ? this.requiredText(column) : this.text(column);
    const value = text === '' ? whenEmpty : this.parse(text, type);
    if (value === undefined) throw new UnusableRow('invalid-value', `${column} is not ${type.expected}`, text);
    return value;
  }

  /** A value that the row can do without. */
  optional<T>(column: string, type: ValueType<T>, fallback: T): T {
    const text = this.text(column);
    if (text === '') return fallback;
    const value = this.parse(text, type);
    if (value === undefined) this.report('invalid-value', `${column} is not ${type.expected}: value ignored`, text);
    return value ?? fallback;
  }

  /** The row's own id. It counts as dropped until the caller sets its index. */
  newId(column: string, ids: Ids): string {
    const id = this.requiredText(column);
    if ((ids.get(id) ?? DROPPED) !== DROPPED) throw new UnusableRow('duplicate-key', `${column} is repeated`, id);
    ids.set(id, DROPPED);
    return id;
  }

  /** Drops the row if an earlier one in `seen` had the same key. */
  requireUnique(seen: Set<string>, what: string, key: readonly unknown[]): void {
    const joined = JSON.stringify(key);
    if (seen.has(joined)) throw new UnusableRow('duplicate-key', `${what} is repeated`);
    seen.add(joined);
  }

  /** A reference that the row needs. */
  reference(column: string, ids: Ids): number {
    const id = this.requiredText(column);
    const index = this.find(column, id, ids);
    if (index === undefined || index === DROPPED) throw brokenReference(column, id, ids, index);
    return index;
  }

  /** A reference that narrows a rule: -1 if empty, but the row is dropped if it is broken. */
  filter(column: string, ids: Ids): number {
    return this.text(column) === '' ? -1 : this.reference(column, ids);
  }

  /** A reference that the row can do without: -1 if empty or broken. `outcome` tells the report what happens then. */
  optionalReference(column: string, ids: Ids, outcome = 'value ignored'): number {
    const id = this.text(column);
    const index = id === '' ? -1 : this.find(column, id, ids);
    if (index !== undefined && index !== DROPPED) return index;
    const { kind, fault } = brokenReference(column, id, ids, index);
    this.report(kind, `${fault}: ${outcome}`, id);
    return -1;
  }

  report(kind: ProblemKind, message: string, example = ''): void {
    this.findings.problem(kind, this.file, this.line, message, example);
  }

  /** The second try is for full-width digits and the typographic minus. */
  private parse<T>(text: string, type: ValueType<T>): T | undefined {
    return (
      type.parse(text, this.commaDelimited) ?? type.parse(text.normalize('NFKC').replace('−', '-'), this.commaDelimited)
    );
  }

  private find(column: string, id: string, ids: Ids): number | undefined {
    const exact = ids.get(id);
    if (exact !== undefined) return exact;
    const index = ids.getLoosely(id);
    if (index !== undefined) this.findings.noteRow(`${column} in ${this.file} was matched ${LOOSELY}`);
    return index;
  }
}

function brokenReference(column: string, id: string, ids: Ids, index: number | undefined): UnusableRow {
  return index === DROPPED
    ? new UnusableRow('dropped-reference', `${column} names a dropped row of ${ids.file}`, id)
    : new UnusableRow('unknown-reference', `${column} is not in ${ids.file}`, id);
}
