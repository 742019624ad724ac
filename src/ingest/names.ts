import { basename, resolve } from 'node:path';
import { unescape as unescapeUrl } from 'node:querystring';
import { HubhopError } from '../core/errors.js';
import { isUrl, shownUrl } from './secrets.js';

const LONGEST_NAME = 60;
export const NAME_RULE = `up to ${LONGEST_NAME} letters, digits, dots, hyphens and underscores, starting with a letter or digit`;

/** A name goes into ids (`feed:id`), lists of ids, keys, URLs and paths, so it has none of their separators. */
export function isSafeName(name: string): boolean {
  return name === safeName(name);
}

function safeName(text: string): string {
  const plain = text
    .normalize()
    .replace(/[^\p{L}\p{M}\p{N}._-]+/gu, '-')
    .replace(/^[^\p{L}\p{N}]+/u, '');
  return (
    [...plain]
      .slice(0, LONGEST_NAME)
      .join('')
      .replace(/[.-]+$/, '') || 'feed'
  );
}

/** The last part of a path or of a URL's path, made safe. */
export function fileNameOf(source: string): string {
  const name = isUrl(source) ? unescapeUrl(basename(shownUrl(source))) : basename(resolve(source));
  return safeName(name.replace(/\.zip$/i, ''));
}

/** Names that differ only by case would share a folder on some systems, and confuse everywhere. */
export function refuseRepeatedNames(names: string[]): void {
  const folded = names.map((name) => name.toLowerCase());
  const twice = names.find((_, index) => folded.indexOf(folded[index]) < index);
  if (twice === undefined) return;
  const advice = 'Name them apart: as NAME=FEED on the command line, or with "name" in the configuration.';
  throw new HubhopError('bad-input', `Two feeds are named "${twice}". ${advice}`);
}
