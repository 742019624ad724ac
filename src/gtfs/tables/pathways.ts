import { LocationType, type Pathway } from '../feed.js';
import type { FeedInput } from '../input/feed-input.js';
import { Ids } from '../input/ids.js';
import { UnusableRow } from '../input/row.js';
import { FLAG, integer, NON_NEGATIVE, NUMBER, SECONDS } from '../input/values.js';
import { LIMITS } from '../limits.js';
import type { StopTable } from './stops.js';

const MODE = integer(1, 7);
const STAIRS = integer(-100_000, 100_000);

export async function readPathways(input: FeedInput, { stops, ids: stopIds }: StopTable): Promise<Pathway[]> {
  const pathways: Pathway[] = [];
  const ids = new Ids('pathways.txt');
  await input.eachRow('pathways.txt', ['from_stop_id', 'to_stop_id', 'pathway_mode', 'is_bidirectional'], (row) => {
    const id = row.text('pathway_id') && row.newId('pathway_id', ids);
    const [from, to] = ['from_stop_id', 'to_stop_id'].map((column) => {
      const stop = row.reference(column, stopIds);
      if (stops[stop].type !== LocationType.station) return stop;
      throw new UnusableRow('wrong-location-type', `${column} is a station`, stops[stop].id);
    });
    const metres = row.optional('length', NON_NEGATIVE, -1);
    if (metres > LIMITS.seconds) throw new UnusableRow('invalid-value', 'length is too great', row.text('length'));
    pathways.push({
      from,
      to,
      mode: row.value('pathway_mode', MODE),
      bidirectional: row.value('is_bidirectional', FLAG) === 1,
      seconds: row.optional('traversal_time', SECONDS, -1),
      metres,
      stairs: Math.abs(row.optional('stair_count', STAIRS, 0)),
      slope: Math.abs(row.optional('max_slope', NUMBER, 0)),
    });
    ids.set(id, pathways.length - 1);
  });
  return pathways;
}
