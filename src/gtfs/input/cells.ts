export interface SplitLine {
  cells: string[];
  /** A quote was never closed. Its cell is taken to end at the next delimiter. */
  open: boolean;
  /** No cell that starts with a quote breaks the rules of CSV. */
  strict: boolean;
}

const OPENING_QUOTE = / *"/y;
const UNCLOSED_CELL = / *"(?:[^"]|"")*$/y;

/** Splits lines into cells at one delimiter, forgiving the quotes that people get wrong. */
export class CellSplitter {
  private readonly wellQuoted: RegExp;
  private readonly looselyQuoted: RegExp;

  /** `delimiter` is one character. */
  constructor(readonly delimiter: string) {
    const padding = delimiter === '\t' ? ' *' : '[ \\t]*';
    const cellEnd = `${padding}(?=[${delimiter}]|$)`;
    this.wellQuoted = new RegExp(`${padding}"((?:[^"]|"")*)"${cellEnd}`, 'y');
    // Inner quotes that were not doubled. It never runs on into the next quoted cell.
    this.looselyQuoted = new RegExp(`${padding}"((?:(?![${delimiter}] *").)*?)"${cellEnd}`, 'ys');
  }

  split(line: string): SplitLine {
    if (!line.includes('"')) return { cells: line.split(this.delimiter), open: false, strict: true };
    const cells: string[] = [];
    let open = false;
    let strict = true;
    for (let start = 0; start <= line.length; ) {
      const wellQuoted = matchAt(this.wellQuoted, line, start);
      const unclosed = !wellQuoted && matchAt(UNCLOSED_CELL, line, start) !== null;
      const quoted = wellQuoted ?? (unclosed ? null : matchAt(this.looselyQuoted, line, start));
      strict &&= wellQuoted !== null || matchAt(OPENING_QUOTE, line, start) === null;
      if (quoted) {
        cells.push(quoted[1].replaceAll('""', '"'));
        start += quoted[0].length + 1;
        continue;
      }
      const next = line.indexOf(this.delimiter, start);
      const cell = line.slice(start, next < 0 ? line.length : next);
      cells.push(cell.replace(/^ *"([^"]*)$/, '$1'));
      open ||= unclosed;
      start += cell.length + 1;
    }
    return { cells, open, strict };
  }
}

function matchAt(sticky: RegExp, text: string, index: number): RegExpExecArray | null {
  sticky.lastIndex = index;
  return sticky.exec(text);
}
