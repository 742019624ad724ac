import { spawnSync } from 'node:child_process';
import { closeSync, fsyncSync, openSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Planner } from '../../src/planner/planner.js';
import { figure, row } from '../harness.js';
import type { StopQuery } from './setup.js';

const BYTES_PER_DISK_BLOCK = 512;
/** How many queries have been asked at the end of each measured stage. */
const STAGES = [1, 100, 1000, 5000];

/** Has the system forget its copies of a folder's files. Says whether it could, which takes GNU dd. */
export function dropFromFileCache(folder: string): boolean {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .every((entry) => {
      const path = join(entry.parentPath, entry.name);
      // Pages that are not yet written would stay.
      const file = openSync(path, 'r');
      fsyncSync(file);
      closeSync(file);
      return spawnSync('dd', [`if=${path}`, 'iflag=nocache', 'count=0']).status === 0;
    });
}

/** Rows for the first `arrivals` of a new planner, which reads each block of the tables when it first needs it. */
export function coldRows(what: string, dataDir: string, queries: StopQuery[]): void {
  let planner: Planner | undefined;
  for (const [stage, end] of STAGES.entries()) {
    const asked = queries.slice(STAGES[stage - 1] ?? 0, end);
    const [started, blocksBefore] = [performance.now(), process.resourceUsage().fsRead];
    planner ??= new Planner(dataDir);
    for (const query of asked) planner.arrivals(query);
    const milliseconds = (performance.now() - started) / asked.length;
    const kilobytes = ((process.resourceUsage().fsRead - blocksBefore) * BYTES_PER_DISK_BLOCK) / 1000 / asked.length;
    row(
      `${what}: ${stage === 0 ? 'opening, making the day and one query' : `each further query, up to ${figure(end)}`}`,
      `${figure(milliseconds)} ms, ${figure(kilobytes)} kB from disk`,
    );
  }
  planner?.close();
}
