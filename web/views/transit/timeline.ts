import { type Child, h, tinted } from '../../dom.js';
import { counted, distance, duration, money } from '../../format.js';
import { icon } from '../../icons.js';
import { colorOf, isRide, kindOf, routeBadge } from '../../modes.js';
import type { Fare, Itinerary, Leg, Place } from '../../types.js';
import type { Times } from './times.js';
import { changeNote, rideNotes } from './warnings.js';

function row(className: string, time: Child, ...body: Child[]): HTMLElement {
  return h('div', `line ${className}`, h('div', 'at', time), h('div', 'rail'), h('div', 'what', body));
}

function stopRow(className: string, time: Child, { name, track }: Place): HTMLElement {
  return row(`stop ${className}`, time, h('b', {}, name), track && h('span', 'platform', `Platform ${track}`));
}

function passedStops(leg: Leg, times: Times): Child {
  const { intermediateStops: stops = [], realTime, agencyName } = leg;
  const facts = [counted(stops.length + 1, 'stop'), duration(leg.duration), agencyName].filter(Boolean).join(' · ');
  if (stops.length === 0) return h('p', 'muted', facts);
  const item = ({ name, tz, arrival = '', scheduledArrival = arrival, cancelled }: Place): HTMLElement =>
    h(
      'li',
      {},
      h('span', {}, name),
      cancelled ? h('em', 'late', 'Skipped') : times.live(arrival, scheduledArrival, tz, realTime),
    );
  return h('details', {}, h('summary', {}, facts), h('ol', 'passed', stops.map(item)));
}

function ride(leg: Leg, times: Times): HTMLElement {
  const { from, to, realTime } = leg;
  return tinted(
    colorOf(leg.mode, leg.routeColor),
    h(
      'li',
      'ride',
      stopRow('first', times.live(leg.startTime, leg.scheduledStartTime, from.tz, realTime), from),
      row(
        '',
        undefined,
        h('p', 'service', routeBadge(leg), h('span', {}, `to ${leg.headsign}`)),
        passedStops(leg, times),
        rideNotes(leg),
      ),
      stopRow('last', times.live(leg.endTime, leg.scheduledEndTime, to.tz, realTime), to),
    ),
  );
}

function streetLeg({ mode, duration: seconds, distance: metres }: Leg): HTMLElement {
  const kind = kindOf(mode);
  return h(
    'p',
    'service',
    icon(kind.icon),
    `${kind.name} ${duration(seconds)}${metres ? ` · ${distance(metres)}` : ''}`,
  );
}

function tickets({ tickets, currency }: Fare, legs: Leg[]): HTMLElement {
  const items = tickets.map(({ amount, product, legs: covered }) => {
    const routes = covered.map((index) => legs[index].displayName).join(', ');
    return h(
      'li',
      {},
      icon('ticket'),
      h('span', {}, `Ticket for ${routes}`, product.name && h('span', 'muted', ` · ${product.name}`)),
      money({ amount, currency }),
    );
  });
  return h('ul', { class: 'tickets', 'aria-label': 'Tickets' }, items);
}

/** A journey from top to bottom. Rides name their own stops, so only the first and last walk name a place. */
export function timeline({ legs, fare }: Itinerary, times: Times): HTMLElement {
  const items = legs.map((leg, index) => {
    const [before, after] = [legs[index - 1], legs[index + 1]];
    if (isRide(leg))
      return [before && isRide(before) && h('li', {}, row('', undefined, changeNote(leg))), ride(leg, times)];
    return h(
      'li',
      {},
      !before && stopRow('first', times.plain(leg.startTime, leg.from.tz), leg.from),
      row('', undefined, streetLeg(leg), after && changeNote(after)),
      !after && stopRow('last', times.plain(leg.endTime, leg.to.tz), leg.to),
    );
  });
  return h('div', {}, h('ol', 'timeline', items), fare && tickets(fare, legs));
}
