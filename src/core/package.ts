import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { compiledFile } from './pool.js';

export function packageInfo(): { version: string; description: string } {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
}

/** A short hash of the compiled files directly in some folders, as two checkouts of one release may differ in them. */
export function hashOfCode(folders: readonly string[]): string {
  const hash = createHash('sha256');
  for (const folder of folders) {
    const files = readdirSync(compiledFile(folder)).filter((file) => /\.(js|wasm)$/.test(file));
    for (const file of files.sort()) hash.update(readFileSync(compiledFile(folder + file)));
  }
  return hash.digest('hex').slice(0, 8);
}
