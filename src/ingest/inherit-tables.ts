import { existsSync } from 'node:fs';
import { dateNumber } from '../gtfs/calendar.js';
import { publishedId, type Snapshot, withSnapshot } from '../store/snapshot.js';
import { noteTableDate, readTableDates, tablesPath } from '../store/table-files.js';
import { Transit } from '../store/transit.js';

/** Claims for the published snapshot the tables of an earlier one that still fit, so that pruning spares them. */
export function inheritTables(earlier: Snapshot): Promise<void> {
  const { dataDir } = earlier;
  return withSnapshot(dataDir, publishedId(dataDir), async (snapshot) => {
    const transit = new Transit(snapshot);
    for (const [date, fingerprint] of Object.entries(readTableDates(earlier))) {
      if (!existsSync(tablesPath(dataDir, fingerprint))) continue;
      if (transit.fingerprint(transit.day(dateNumber(date))) === fingerprint)
        await noteTableDate(snapshot, date, fingerprint);
    }
  });
}
