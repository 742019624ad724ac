/** Splits lines into cells at one delimiter, forgiving the quotes that people get wrong. */
export class CellSplitter {
  private readonly wellQuoted: RegExp;
  private readonly looselyQuoted: RegExp;
  private readonly openQuote = / *"(?:[^"]|"")*$/y;

  /** `delimiter` is one character. */
  constructor(readonly delimiter: string) {
    const padding = delimiter === '\t' ? ' *' : '[ \\t]*';
    const cellEnd = `${padding}(?=[${delimiter}]|$)`;
    this.wellQuoted = new RegExp(`${padding}"((?:[^"]|"")*)"${cellEnd}`, 'y');
    // Inner quotes that were not doubled. It never runs on into the next quoted cell.
    this.looselyQuoted = new RegExp(`${padding}"((?:(?![${delimiter}] *").)*?)"${cellEnd}`, 'ys');
  }

  /** `open` says that a quote was never closed. Its cell is then taken to end at the next delimiter. */
  split(line: string): { cells: string[]; open: boolean } {
    if (!line.includes('"')) return { cells: line.split(this.delimiter), open: false };
    const cells: string[] = [];
    let open = false;
    for (let start = 0; start <= line.length; ) {
      const wellQuoted = matchAt(this.wellQuoted, line, start);
      const unclosed = !wellQuoted && matchAt(this.openQuote, line, start) !== null;
      const quoted = wellQuoted ?? (unclosed ? null : matchAt(this.looselyQuoted, line, start));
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
    return { cells, open };
  }
}

function matchAt(sticky: RegExp, text: string, index: number): RegExpExecArray | null {
  sticky.lastIndex = index;
  return sticky.exec(text);
}
