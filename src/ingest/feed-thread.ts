import { type Outcome, outcomeOf } from '../core/outcome.js';
import { type FeedContents, type FeedSource, readFeed } from '../gtfs/read-feed.js';

export default function readInThread(source: FeedSource): Promise<Outcome<FeedContents[]>> {
  return outcomeOf(() => readFeed(source));
}
