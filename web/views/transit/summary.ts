import { type Child, h } from '../../dom.js';
import { counted, duration, money } from '../../format.js';
import { icon } from '../../icons.js';
import { isRide, kindOf, routeBadge } from '../../modes.js';
import type { Itinerary, Leg } from '../../types.js';
import type { Times } from './times.js';
import { warningTitles } from './warnings.js';

function legChip(leg: Leg): HTMLElement {
  if (isRide(leg)) return routeBadge(leg);
  const kind = kindOf(leg.mode);
  const title = `${kind.name} ${duration(leg.duration)}`;
  const minutes = h('span', { 'aria-hidden': 'true' }, `${Math.round(leg.duration / 60)}`);
  return h('span', { class: 'street-chip', title }, icon(kind.icon), minutes, h('span', 'unseen', title));
}

function liveTag(legs: Leg[]): Child {
  const delays = legs
    .filter((leg) => leg.realTime)
    .flatMap((leg) => [
      Date.parse(leg.startTime) - Date.parse(leg.scheduledStartTime),
      Date.parse(leg.endTime) - Date.parse(leg.scheduledEndTime),
    ]);
  if (delays.length === 0) return undefined;
  const seconds = Math.max(...delays) / 1000;
  if (seconds < 60) return h('span', 'tag on-time', icon('live'), 'Live');
  return h('span', 'tag late', icon('live'), `${duration(seconds)} late`);
}

/** A journey in three lines: when, on what and for how much, and what to know. */
export function summary(itinerary: Itinerary, times: Times): Child {
  const { legs, startTime, endTime, transfers, fare } = itinerary;
  const hasRide = legs.some(isRide);
  const walking = legs.reduce((seconds, leg) => seconds + (leg.mode === 'WALK' ? leg.duration : 0), 0);
  const facts = hasRide
    ? [transfers === 0 ? 'Direct' : counted(transfers, 'change'), walking > 0 && `${duration(walking)} on foot`]
    : [`${kindOf(legs[0].mode).name} all the way`];
  return [
    h('b', 'span', times.plain(startTime, legs[0].from.tz), ' – ', times.plain(endTime, legs[legs.length - 1].to.tz)),
    h('b', 'total', duration(itinerary.duration)),
    h('span', 'chips', legs.filter((leg) => isRide(leg) || leg.duration >= 60 || !hasRide).map(legChip)),
    h('span', fare ? 'fare' : 'fare muted', hasRide && (fare ? money(fare) : 'Fare unknown')),
    h(
      'span',
      'facts',
      facts.filter(Boolean).join(' · '),
      liveTag(legs),
      warningTitles(itinerary).map((title) => h('span', 'tag caution', icon('warning'), title)),
    ),
    h('span', 'unfold', icon('down')),
  ];
}
