import { HubhopError } from '../core/errors.js';
import { LocationType, TransferType } from '../gtfs/feed.js';
import { LinkCollector, type Links, reversedLinks } from './links.js';
import { platformLookup } from './stations.js';
import type { Timetable } from './timetable.js';
import type { Walker } from './walker.js';

/** New York has under a million. Far more means that a feed has put thousands of stops in one spot. */
const MAX_WALKING_LINKS = 50_000_000;

/** The walks between platforms. They do not depend on the date. */
export interface WalkingLinks {
  out: Links;
  /** `out` read backwards: `to` is where the walk starts. */
  in: Links;
  /** Longer walks, which only a transfer rule makes possible. */
  byRule: Links;
}

export function findWalkingLinks(timetable: Timetable, walker: Walker, maxSeconds: number): WalkingLinks {
  const { stops } = timetable;
  const platformsOf = platformLookup(stops);
  const ruleTargets = stops.map(() => new Set<number>());
  for (const { type, fromStop, toStop } of timetable.transfers) {
    if (type >= TransferType.forbidden) continue;
    for (const from of platformsOf(fromStop)) for (const to of platformsOf(toStop)) ruleTargets[from].add(to);
  }

  const links = new LinkCollector();
  const byRule = new LinkCollector();
  let count = 0;
  for (const [from, { type, parent, id }] of stops.entries()) {
    if (type !== LocationType.platform) continue;
    const walks = walker.fromPlatform(from, maxSeconds);
    for (const to of parent >= 0 ? platformsOf(parent) : []) {
      const walk = to === from || walks.has(to) ? undefined : walker.between(from, to);
      if (walk) walks.set(to, walk);
    }
    for (const [to, { seconds, metres }] of walks) links.add(from, to, seconds, metres);
    for (const to of ruleTargets[from]) {
      const walk = to === from || walks.has(to) ? undefined : walker.between(from, to);
      if (walk) byRule.add(from, to, walk.seconds, walk.metres);
    }
    count += walks.size;
    if (count > MAX_WALKING_LINKS) {
      throw new HubhopError(
        'limit',
        `There are more than ${MAX_WALKING_LINKS} walking links; stop "${id}" alone has ${walks.size}. Check the coordinates, or shorten the longest walk.`,
      );
    }
  }
  const out = links.finish(stops.length);
  return { out, in: reversedLinks(out), byRule: byRule.finish(stops.length) };
}
