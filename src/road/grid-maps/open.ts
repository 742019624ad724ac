import { HubhopError } from '../../core/errors.js';
import type { GridMap, GridOptions } from './types.js';

/** Reads a Moving AI map and builds its tables in memory, which takes a few seconds for 512 × 512 tiles. */
export async function openGridMap(path: string, { connectivity = 8 }: GridOptions = {}): Promise<GridMap> {
  if (connectivity !== 4 && connectivity !== 8) {
    throw new HubhopError('bad-request', `The connectivity must be 4 or 8, not ${connectivity}.`);
  }
  const [{ readGridPlan }, { GridRouter }] = await Promise.all([import('./files.js'), import('./grid-router.js')]);
  return new GridRouter(await readGridPlan(path), connectivity === 8);
}
