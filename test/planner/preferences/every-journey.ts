// Lists every journey of a small timetable, and picks from the list by the definitions in docs/fares.md.
import { priceOf } from './fare-oracle.js';

/** Every way to ride on from a call, staying seated or not, as legs. */
function* ridesFrom(oracle, vehicle, position, seated) {
  const { calls } = vehicle;
  for (let last = position + 1; last < calls.length; last++)
    if (calls[last].alights) yield [{ vehicle, calls: calls.slice(position, last + 1), seated }];
  for (const next of vehicle.next.filter((other) => oracle.vehicles.includes(other)))
    for (const legs of ridesFrom(oracle, next, 0, true))
      yield [{ vehicle, calls: calls.slice(position), seated }, ...legs];
}

/** All journeys that lie between two epoch seconds. `spots` lists where the rider is, with the seconds free there. */
export function everyJourney(oracle, from, to, earliest, latest, maxRides) {
  const found = [];
  const lastWalks = new Map(oracle.platforms.map((stop) => [stop, oracle.access(to, stop, true)]));
  const board = (before, vehicle, call) => {
    for (const ride of ridesFrom(oracle, vehicle, vehicle.calls.indexOf(call), false)) {
      const left = ride.at(-1).calls.at(-1);
      if (left.arrival > latest) continue;
      const aboard = ride.flatMap((leg) => leg.calls.map(({ stop }) => ({ stop })));
      const journey = {
        ...before,
        legs: [...before.legs, ...ride],
        rides: before.rides + 1,
        spots: [...before.spots, ...aboard],
      };
      const walk = lastWalks.get(left.stop);
      if (left.arrival + walk <= latest) {
        const spots = walk > 0 ? [...journey.spots, { stop: left.stop, wait: 'after' }] : journey.spots;
        found.push({ ...journey, spots, arrival: left.arrival + walk, walking: journey.walking + walk });
      }
      for (const next of journey.rides < maxRides ? oracle.connections.get(left) : []) {
        const wait = { free: Math.max(0, next.call.departure - left.arrival - next.walk) };
        const spots = [...journey.spots, { stop: left.stop, wait }, { stop: next.call.stop, wait }];
        if (next.call.departure <= latest)
          board({ ...journey, spots, walking: journey.walking + next.walk }, next.vehicle, next.call);
      }
    }
  };
  for (const vehicle of oracle.vehicles) {
    for (const call of vehicle.calls.filter(({ boards, departure }) => boards && departure <= latest)) {
      const walking = oracle.access(from, call.stop, false);
      const spots = walking > 0 ? [{ stop: call.stop, wait: 'before' }] : [];
      if (call.departure - walking >= earliest)
        board({ departure: call.departure - walking, walking, rides: 0, legs: [], spots }, vehicle, call);
    }
  }
  return found;
}

/** Each way in which a journey visits the via stops. A stay at its first or last stop makes it longer. */
export function throughVia(journey, via, first = 0, spent = new Map()) {
  if (via.length === 0)
    return [
      {
        ...journey,
        departure: journey.departure - (spent.get('before') ?? 0),
        arrival: journey.arrival + (spent.get('after') ?? 0),
      },
    ];
  const [{ stop: id, stay }, ...rest] = via;
  return journey.spots.flatMap(({ stop, wait }, index) => {
    if (index < first || (stop.id !== id && stop.station !== id)) return [];
    const total = (spent.get(wait) ?? 0) + stay;
    if (stay > 0 && (!wait || total > wait.free)) return [];
    return throughVia(journey, rest, index, new Map(spent).set(wait, total));
  });
}

/** The worthwhile journeys among `journeys` at an epoch second, best first. `walk` is the seconds of going on foot. */
export function worthwhile(journeys, instant, arriveBy, weights, walk = Infinity) {
  const { time = 1, transfer = 0, walking = 0, fare = 0, maxDelay = Infinity } = weights;
  const rated = journeys.map((journey) => {
    const seconds = arriveBy ? instant - journey.departure : journey.arrival - instant;
    const bare = time * seconds + transfer * (journey.rides - 1) + walking * journey.walking;
    const price = fare > 0 ? (journey.price ??= priceOf(journey.legs)) : 0;
    return { ...journey, seconds, bare, known: price < Infinity, score: bare + (price < Infinity ? fare * price : 0) };
  });
  const front = (members, key) => {
    const duration = (journey) => journey.arrival - journey.departure;
    const kept = [];
    for (const journey of members.toSorted(
      (a, b) =>
        a.seconds - b.seconds ||
        a.rides - b.rides ||
        a[key] - b[key] ||
        duration(a) - duration(b) ||
        a.walking - b.walking,
    )) {
      if (!kept.some((other) => other.rides <= journey.rides && other[key] <= journey[key])) kept.push(journey);
    }
    return kept;
  };
  const quickest = front(rated, 'seconds');
  const isInTime = ({ seconds }) => seconds <= quickest[0].seconds + maxDelay;
  const inTime = rated.filter(isInTime);
  const covers = (a, b) => a.seconds <= b.seconds && a.rides <= b.rides && a.bare <= b.bare;
  const [best] = front(inTime, 'bare').sort((a, b) => a.bare - b.bare || a.seconds - b.seconds || a.rides - b.rides);
  const withoutFares = best ? [best, ...quickest.filter((journey) => isInTime(journey) && !covers(best, journey))] : [];
  const priced =
    fare > 0
      ? front(
          inTime.filter(({ known }) => known),
          'score',
        )
      : withoutFares;
  const unpriced = withoutFares.filter((journey) => !journey.known && !priced.some((other) => covers(other, journey)));
  const late = quickest.filter((journey) => !isInTime(journey)).map((journey) => ({ ...journey, isLate: true }));
  return [priced, unpriced, late.filter(({ known }) => known), late.filter(({ known }) => !known)]
    .flatMap((tier) => tier.sort((a, b) => a.score - b.score || a.seconds - b.seconds || a.rides - b.rides))
    .filter(({ seconds, bare }) => seconds < walk || (bare < (time + walking) * walk && seconds <= walk + maxDelay));
}
