import { existsSync } from 'node:fs';
import { Option } from 'commander';
import { HubhopError } from '../core/errors.js';
import { fileNameOf, isSafeName, NAME_RULE } from '../ingest/names.js';
import type { FeedOptions } from '../ingest/options.js';
import { isUrl } from '../ingest/secrets.js';
import { repeated } from './command.js';

export function encodingOption(): Option {
  return new Option(
    '--encoding <[feed=]name>',
    'the code page of one feed or of all (default: UTF-8, or a guess)',
  ).argParser(repeated);
}

/** A path or a URL, with `NAME=` before it if the feed is not to be named after its file. */
export function feedArgument(word: string): FeedOptions {
  const [, name, path = word] = (!existsSync(word) && /^([^=/\\]+)=(.+)$/s.exec(word)) || [];
  if (path === '') throw new HubhopError('bad-request', 'The path of a feed is empty.');
  if (name !== undefined && !isSafeName(name))
    throw new HubhopError('bad-request', `"${name}" cannot name a feed: give ${NAME_RULE}.`);
  if (!isUrl(path) && /^\w{2,}:\/\//.test(path))
    throw new HubhopError('bad-request', 'A feed is a path, or an http or https URL.');
  return { name: name ?? fileNameOf(path), path };
}

/** Applies the values of `--encoding`. One that names a feed beats one that does not. */
export function withEncodings(feeds: FeedOptions[], values: string[] = []): FeedOptions[] {
  const encodings = new Map<string | undefined, string>();
  for (const value of values) {
    const [, name, encoding = value] = /^(.*)=(.*)$/.exec(value) ?? [];
    if (name !== undefined && !feeds.some((feed) => feed.name === name))
      throw new HubhopError('bad-request', `--encoding: no feed is named "${name}".`);
    encodings.set(name, encoding);
  }
  return feeds.map((feed) => ({
    ...feed,
    encoding: encodings.get(feed.name) ?? encodings.get(undefined) ?? feed.encoding,
  }));
}
