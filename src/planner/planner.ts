import type { Roads } from '../road/roads.js';
import { openRoadsIn } from '../store/road-files.js';
import { type PlannerOptions, TransitPlanner } from './transit-planner.js';
import type { DataVersion } from './version.js';

/** Answers questions about the timetable and the map in one folder. */
export class Planner extends TransitPlanner {
  private loadedRoads?: Roads;

  /** The road engine on the map that was ingested. */
  get roads(): Roads {
    return (this.loadedRoads ??= openRoadsIn(this.snapshot));
  }

  /** @internal */
  override moveTo(version: DataVersion): boolean {
    const before = this.version;
    const hasMoved = super.moveTo(version);
    if (version.snapshot !== before.snapshot || version.roads !== before.roads) this.loadedRoads = undefined;
    return hasMoved;
  }
}

/** Opens the data that `hubhop ingest` published in a folder. */
export async function openPlanner(dataDir: string, options?: PlannerOptions): Promise<Planner> {
  const planner = new Planner(dataDir, options);
  try {
    if (options?.realtime) await planner.setRealtime(options.realtime);
    return planner;
  } catch (error) {
    planner.close();
    throw error;
  }
}

/** Opens only the road engine of a data folder, which need not hold a timetable. `close` lets go of its file. */
export async function openRoads(dataDir: string): Promise<Roads & { close(): void }> {
  const planner = new Planner(dataDir);
  try {
    return Object.assign(planner.roads, { close: () => planner.close() });
  } catch (error) {
    planner.close();
    throw error;
  }
}
