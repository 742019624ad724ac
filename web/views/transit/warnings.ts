import { type Child, h } from '../../dom.js';
import { duration } from '../../format.js';
import type { Alert, Arrangement, Itinerary, Leg } from '../../types.js';
import { note } from '../parts.js';

const ARRANGEMENTS: Record<Arrangement, string> = { PHONE_AGENCY: 'Phone the operator', ASK_DRIVER: 'Ask the driver' };

/** A few words for each kind of trouble in a journey. */
export function warningTitles({ legs }: Itinerary): string[] {
  const titles = legs.flatMap((leg) => [
    leg.cancelled && 'Cancelled',
    leg.change?.risky && 'Tight change',
    (leg.pickupArrangement ?? leg.dropoffArrangement) && 'On request',
    leg.alerts?.length && 'Service alert',
  ]);
  return [...new Set(titles.filter((title) => typeof title === 'string'))];
}

function alertNote({ headerText, descriptionText, url = '' }: Alert): HTMLElement {
  // The address comes from a feed, and other schemes can run code.
  const link = /^https?:\/\//i.test(url) && h('a', { href: url, target: '_blank', rel: 'noreferrer' }, 'More');
  return note('warning', h('b', {}, headerText), h('p', {}, descriptionText, link && [' ', link]));
}

export function rideNotes({ cancelled, approximate, pickupArrangement, dropoffArrangement, alerts }: Leg): Child {
  return [
    cancelled && note('warning', 'This trip is cancelled.'),
    pickupArrangement && note('warning', `${ARRANGEMENTS[pickupArrangement]} to be picked up.`),
    dropoffArrangement && note('warning', `${ARRANGEMENTS[dropoffArrangement]} to be let off.`),
    alerts?.map(alertNote),
    approximate && h('p', 'muted', 'Runs at intervals, so times are approximate.'),
  ];
}

/** What happens between a ride and the one before it. */
export function changeNote({ change, interlineWithPreviousLeg }: Leg): Child {
  if (interlineWithPreviousLeg) return h('p', 'muted', 'Stay on board');
  if (!change) return undefined;
  const spare = `${change.spareTime < 60 ? 'under a minute' : duration(60 * Math.floor(change.spareTime / 60))} to spare`;
  if (!change.risky) return h('p', 'muted', `${change.sameVehicle ? 'Same vehicle' : 'Change'}, with ${spare}`);
  const cost = change.delayIfMissed
    ? `you arrive ${duration(change.delayIfMissed)} later`
    : 'there is no way on for a day';
  return note('warning', `Tight change: ${spare}. If you miss it, ${cost}.`);
}
