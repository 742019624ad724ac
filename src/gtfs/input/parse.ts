import { createRequire } from 'node:module';
import type { Duplex } from 'node:stream';
import { zipSync } from 'fflate';
import type { Batch } from './repair.js';

/** The cells of a row that are not empty, by column. */
export type Cells = Record<string, string | undefined>;

// The package's main module also loads an old realtime decoder, which takes time and is never used.
const gtfsStream: (options: { raw: boolean }) => Duplex = createRequire(import.meta.url)('gtfs-stream/dist/plain');

/** The parser makes all the rows of a piece at once. With small pieces they are garbage before a collection. */
const PIECE_BYTES = 1 << 15;

/**
 * Parses a batch with gtfs-stream, which reads only zips. It does not reliably signal its end, so each batch is a zip
 * of its own, and is complete when its known number of rows has arrived.
 */
export function parseBatch({ csv, lines }: Batch, visit: (cells: Cells, line: number) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    let done = 0;
    // Without `raw`, 08:30:00 would become 8 and the id 007 would become 7.
    const parser = gtfsStream({ raw: true });
    parser.on('error', reject);
    parser.on('data', ({ data }: { data: Cells }) => {
      try {
        visit(data, lines[done++]);
        if (done === lines.length) resolve();
      } catch (error) {
        parser.removeAllListeners('data');
        reject(error);
      }
    });
    const zip = zipSync({ 'rows.txt': Buffer.from(csv) }, { level: 0, mtime: '2000-01-01' });
    for (let start = 0; start < zip.length; start += PIECE_BYTES)
      parser.write(zip.subarray(start, start + PIECE_BYTES));
    parser.end();
  });
}
