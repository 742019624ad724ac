import { Roads } from '../road/roads.js';
import { closureStore } from './closure-files.js';
import type { Snapshot } from './snapshot.js';

/** The road engine on a snapshot's map, with the closures of its data folder. */
export function openRoadsIn(snapshot: Snapshot): Roads {
  return new Roads(snapshot, closureStore(snapshot));
}
