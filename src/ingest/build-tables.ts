import { isoDate } from '../gtfs/calendar.js';
import type { Day } from '../model/day.js';
import {
  noteTableDate,
  publishTables,
  readSavedBuild,
  readTableSummary,
  removeSavedBuild,
  saveBuild,
} from '../store/table-files.js';
import type { Transit } from '../store/transit.js';
import { listBatches } from '../tnr/batches.js';
import type { TableTask } from '../tnr/groundwork.js';
import { layOut } from '../tnr/layout.js';
import { PieceSet } from '../tnr/pieces.js';
import { type TableSummary, writeTables } from '../tnr/tables.js';
import { type BatchPool, startBatchThreads } from './batch-pool.js';

/** A killed build loses at most this much work, or ten times what saving takes. */
const SAVE_EVERY_MS = 10_000;
/** What writing the tables takes for each middle and each tail, which the budget must leave room for. */
const WRITING_MS = { middle: 0.0005, tail: 0.003 };

export interface TableProgress {
  date: string;
  builtOrigins: number;
  origins: number;
  secondsLeft: number;
}

export interface TableOptions {
  /** For all dates together. */
  budgetSeconds: number;
  /** Chosen automatically if absent. Tables on another grid are built anew. */
  gridSize?: number;
  startPool?: (task: TableTask) => Promise<BatchPool>;
  onProgress?: (progress: TableProgress) => void;
}

export interface TableResult extends Partial<TableSummary> {
  date: string;
  /** `shared`: complete tables for this timetable were there already. `partial` and `not-started`: time ran out. */
  state: 'built' | 'shared' | 'partial' | 'not-started' | 'no-service';
  bytes?: number;
  seconds: number;
}

/** One date's build: it hands out batches until they are done or the time is up, saving as it goes. */
class Build {
  readonly task: TableTask;
  readonly pieces: PieceSet;
  readonly pending: number[][];
  private nextSave = performance.now() + SAVE_EVERY_MS;

  constructor(
    private readonly transit: Transit,
    private readonly day: Day,
    private readonly fingerprint: string,
    private readonly options: TableOptions,
  ) {
    const found = readSavedBuild(transit.snapshot.dataDir, fingerprint);
    const saved = found?.layout.gridSize === (options.gridSize ?? found?.layout.gridSize) ? found : undefined;
    const { start, end, horizon, network } = day;
    this.task = {
      span: { start, end, horizon },
      network,
      layout: saved?.layout ?? layOut(network, transit.timetable.stops, options.gridSize),
    };
    this.pieces = new PieceSet(this.task);
    if (saved) this.pieces.add(saved.pieces);
    this.pending = listBatches(network, this.task.layout).filter((origins) => !this.pieces.heads.has(origins[0]));
  }

  get isComplete(): boolean {
    return this.pieces.heads.size === this.task.layout.platforms.length;
  }

  async run(deadline: number): Promise<void> {
    const { pieces, pending } = this;
    const pool = await (this.options.startPool ?? startBatchThreads)(this.task);
    const [started, builtBefore, origins] = [performance.now(), pieces.heads.size, this.task.layout.platforms.length];
    const work = async (): Promise<void> => {
      let batchMs = 0;
      const writingMs = (): number => pieces.middles.size * WRITING_MS.middle + pieces.tails.size * WRITING_MS.tail;
      // The first batch always runs, so that even the smallest budget gets somewhere.
      while (pending.length > 0 && (batchMs === 0 || performance.now() + batchMs + writingMs() < deadline)) {
        const sent = performance.now();
        pieces.add(await pool.run(pending.shift() as number[]));
        batchMs = performance.now() - sent;
        const builtOrigins = pieces.heads.size;
        const secondsLeft =
          ((origins - builtOrigins) * (performance.now() - started)) / (builtOrigins - builtBefore) / 1000;
        this.options.onProgress?.({ date: isoDate(this.day.date), builtOrigins, origins, secondsLeft });
        if (performance.now() > this.nextSave && !this.isComplete) await this.save();
      }
    };
    try {
      await Promise.all(Array.from({ length: pool.concurrency }, work));
    } finally {
      pending.length = 0;
      await pool.close();
    }
  }

  async save(): Promise<void> {
    const started = performance.now();
    this.nextSave = Infinity;
    await saveBuild(this.transit.snapshot.dataDir, this.fingerprint, {
      layout: this.task.layout,
      pieces: this.pieces.pieces(),
    });
    this.nextSave = performance.now() + Math.max(SAVE_EVERY_MS, 10 * (performance.now() - started));
  }
}

async function buildDate(
  transit: Transit,
  date: number,
  deadline: number,
  options: TableOptions,
): Promise<Omit<TableResult, 'date' | 'seconds'>> {
  const { dataDir } = transit.snapshot;
  const day = transit.day(date);
  if (!day.network.departures.some((time) => time >= day.start)) return { state: 'no-service' };
  const fingerprint = transit.fingerprint(day);
  await noteTableDate(transit.snapshot, isoDate(date), fingerprint);
  const existing = readTableSummary(dataDir, fingerprint);
  const suits = existing && existing.gridSize === (options.gridSize ?? existing.gridSize);
  if (suits && existing.builtOrigins === existing.origins) return { state: 'shared', ...existing };
  if (performance.now() >= deadline) return suits ? { state: 'partial', ...existing } : { state: 'not-started' };

  const build = new Build(transit, day, fingerprint, options);
  await build.run(deadline);
  if (!build.isComplete) await build.save();
  await publishTables(dataDir, fingerprint, (writer) => writeTables(writer, build.task, build.pieces));
  if (build.isComplete) removeSavedBuild(dataDir, fingerprint);
  return { state: build.isComplete ? 'built' : 'partial', ...readTableSummary(dataDir, fingerprint) };
}

/** Builds or resumes the tables of each date in turn. What is built when the budget ends is published, and exact. */
export async function buildTables(transit: Transit, dates: number[], options: TableOptions): Promise<TableResult[]> {
  const deadline = performance.now() + 1000 * options.budgetSeconds;
  const results: TableResult[] = [];
  for (const date of dates) {
    const started = performance.now();
    const result = await buildDate(transit, date, deadline, options);
    results.push({ date: isoDate(date), ...result, seconds: Math.round(performance.now() - started) / 1000 });
  }
  return results;
}
