import { HubhopError } from '../core/errors.js';

const PLACEHOLDER = /\$\{([A-Za-z_]\w*)\}/g;
/** A shorter value, such as a region or a port, turns up in other text by chance. */
const SHORTEST_TELLING_SECRET = 6;

/** Whether a source is fetched rather than read from disk. `${NAME}` at its start stands for a whole address. */
export function isUrl(source: string): boolean {
  return /^(https?:\/\/|\$\{)/i.test(source);
}

/** An address as messages show it. A key that was typed into it would be in the user part or the query. */
export function shownUrl(url: string): string {
  return url.replace(/^(\w+:\/\/)[^/?#]*@/, '$1').replace(/[?#].*/s, '');
}

/** The parts of a value that may travel alone: the keys in a whole address, or the token after `Bearer`. */
function keysIn(value: string): string[] {
  const url = URL.canParse(value) ? new URL(value) : undefined;
  const parts = url ? [url.password, ...url.searchParams.values()] : value.split(' ').slice(1);
  return parts.filter((part) => part.length >= SHORTEST_TELLING_SECRET);
}

/** Fills in `${NAME}` from the environment, and remembers the values so that they can be kept out of other text. */
export class Secrets {
  /** From each spelling of a value to its placeholder. */
  private readonly used = new Map<string, string>();

  fill(text: string, encode: (value: string, offset: number) => string = (value) => value): string {
    return text.replace(PLACEHOLDER, (placeholder, name: string, offset: number) => {
      // A value that was read from a file often ends in a line break.
      const value = process.env[name]?.trim();
      if (!value) throw new HubhopError('bad-input', `The environment variable ${name} is not set.`);
      for (const secret of [value, ...keysIn(value)])
        for (const spelling of [secret, encodeURIComponent(secret), encodeURI(secret)])
          this.used.set(spelling, placeholder);
      return encode(value, offset);
    });
  }

  /** Values in the user part and the query are escaped, as keys often hold `+`, `/` or `&`. */
  fillUrl(url: string): string {
    const userEnd = /^\w+:\/\/[^/?#]*@/.exec(url)?.[0].length ?? 0;
    const queryStart = url.includes('?') ? url.indexOf('?') : url.length;
    return this.fill(url, (value, at) => (at < userEnd || at > queryStart ? encodeURIComponent(value) : value));
  }

  areIn(text: string): boolean {
    return [...this.used.keys()].some((value) => value.length >= SHORTEST_TELLING_SECRET && text.includes(value));
  }

  /** Puts the placeholders back into text from elsewhere. */
  hide(text: string): string {
    const values = [...this.used.keys()].sort((a, b) => b.length - a.length);
    if (values.length === 0) return text;
    const pattern = values.map((value) => value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|');
    return text.replace(new RegExp(pattern, 'gi'), (value) => this.used.get(value) ?? '…');
  }
}
