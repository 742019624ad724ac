import bindings, { type transit_realtime as Wire } from 'gtfs-realtime-bindings';
import { HubhopError, messageOf } from '../core/errors.js';
import { DATE, TIME, type ValueType } from './input/values.js';
import { LIMITS } from './limits.js';
import type {
  Alert,
  InformedEntity,
  Prediction,
  RealtimeMessage,
  StopUpdate,
  Translation,
  TripRelationship,
  TripSelector,
  TripUpdate,
} from './updates.js';

const wire = bindings.transit_realtime;

/** By their numbers on the wire. The bindings predate the last two, but pass any number through. */
const TRIP_RELATIONSHIPS: Record<number, TripRelationship | undefined> = {
  0: 'scheduled',
  1: 'added',
  2: 'unscheduled',
  3: 'cancelled',
  5: 'replacement',
  6: 'duplicated',
  7: 'deleted',
  8: 'new',
};
const STOP_RELATIONSHIPS: StopUpdate['relationship'][] = ['scheduled', 'skipped', 'no-data', 'unscheduled'];
const CAUSES: Record<number, string | undefined> = { ...wire.Alert.Cause, 13: 'SPECIAL_EVENT' };
/** As seconds this is the year 5138 and as milliseconds 1973, so anything larger is milliseconds. */
const MILLISECONDS_FROM = 1e11;

class UnusableEntity extends Error {}

/** Decodes a GTFS-Realtime message. A bad entity goes to `rejected`, and bytes that are no message throw. */
export function decodeRealtime(bytes: Uint8Array): RealtimeMessage {
  const { header, entity: entities } = decodeWire(bytes);
  const message: RealtimeMessage = withoutAbsent({
    timestamp: instant(header.timestamp),
    differential: header.incrementality === wire.FeedHeader.Incrementality.DIFFERENTIAL,
    tripUpdates: [],
    alerts: [],
    rejected: [],
  });
  for (const { id, isDeleted, tripUpdate, alert } of entities) {
    if (isDeleted) continue;
    try {
      if (tripUpdate) message.tripUpdates.push(tripUpdateOf(id, tripUpdate));
      if (alert) message.alerts.push(alertOf(id, alert));
    } catch (error) {
      if (!(error instanceof UnusableEntity)) throw error;
      message.rejected.push({ entityId: id, reason: error.message });
    }
  }
  return message;
}

function decodeWire(bytes: Uint8Array): Wire.FeedMessage {
  try {
    return wire.FeedMessage.decode(bytes);
  } catch (error) {
    const start = Buffer.from(bytes.subarray(0, 64)).toString().trimStart();
    let cause = `it is truncated or damaged (${messageOf(error)})`;
    if (bytes.length === 0) cause = 'it is empty';
    else if (/^(<[\w!?]|[{[]\s*["{]|header\s*\{)/.test(start)) cause = 'it is text, such as a web page or JSON';
    throw new HubhopError('bad-input', `Not a GTFS-Realtime message: ${cause}`, { cause: error });
  }
}

function tripUpdateOf(entityId: string, update: Wire.ITripUpdate): TripUpdate {
  const trip = selectorOf(update.trip);
  const relationship = TRIP_RELATIONSHIPS[update.trip.scheduleRelationship ?? 0];
  if (!relationship) throw new UnusableEntity(`unknown schedule_relationship ${update.trip.scheduleRelationship}`);
  if (!trip.tripId && !trip.routeId) throw new UnusableEntity('it has neither trip_id nor route_id');
  const copy = relationship === 'duplicated' ? selectorOf(update.tripProperties ?? {}) : undefined;
  if (copy && copy.startTime === undefined) throw new UnusableEntity('a duplicated trip has no start_time');
  return withoutAbsent({
    entityId,
    trip,
    relationship,
    copy,
    delay: delayOf(update),
    stops: (update.stopTimeUpdate ?? []).map(stopUpdateOf),
  });
}

function selectorOf(trip: Wire.ITripDescriptor): TripSelector {
  return withoutAbsent({
    tripId: text(trip.tripId),
    routeId: text(trip.routeId),
    directionId: stated(trip, 'directionId'),
    startDate: parsed('start_date', trip.startDate, DATE),
    startTime: parsed('start_time', trip.startTime, TIME),
  });
}

function stopUpdateOf(update: Wire.TripUpdate.IStopTimeUpdate): StopUpdate {
  const stop = withoutAbsent({
    sequence: stated(update, 'stopSequence'),
    stopId: text(update.stopId),
    assignedStopId: text(update.stopTimeProperties?.assignedStopId),
    relationship: STOP_RELATIONSHIPS[update.scheduleRelationship ?? 0] ?? 'no-data',
    arrival: predictionOf(update.arrival),
    departure: predictionOf(update.departure),
  });
  if (stop.sequence === undefined && !stop.stopId)
    throw new UnusableEntity('a stop has neither stop_sequence nor stop_id');
  return stop;
}

function predictionOf(event: Wire.TripUpdate.IStopTimeEvent | null | undefined): Prediction | undefined {
  return event ? unlessEmpty(withoutAbsent({ time: instant(event.time), delay: delayOf(event) })) : undefined;
}

function delayOf(holder: { delay?: number | null }): number | undefined {
  const delay = stated(holder, 'delay');
  if (Math.abs(delay ?? 0) > LIMITS.seconds) throw new UnusableEntity(`a delay of ${delay} s is out of range`);
  return delay;
}

function alertOf(entityId: string, alert: Wire.IAlert): Alert {
  const informed = (alert.informedEntity ?? []).flatMap((selector) => unlessEmpty(informedOf(selector)) ?? []);
  if (informed.length === 0) throw new UnusableEntity('an alert has no informed_entity');
  return {
    entityId,
    periods: (alert.activePeriod ?? []).map(({ start, end }) =>
      withoutAbsent({ start: instant(start), end: instant(end) }),
    ),
    informed,
    cause: CAUSES[alert.cause ?? 0] ?? 'UNKNOWN_CAUSE',
    effect: wire.Alert.Effect[alert.effect ?? 0] ?? 'UNKNOWN_EFFECT',
    severity: wire.Alert.SeverityLevel[alert.severityLevel ?? 0] ?? 'UNKNOWN_SEVERITY',
    header: translationsOf(alert.headerText),
    description: translationsOf(alert.descriptionText),
    url: translationsOf(alert.url),
  };
}

function informedOf(selector: Wire.IEntitySelector): InformedEntity {
  return withoutAbsent({
    agencyId: text(selector.agencyId),
    routeId: text(selector.routeId),
    routeType: stated(selector, 'routeType'),
    directionId: stated(selector, 'directionId'),
    stopId: text(selector.stopId),
    trip: unlessEmpty(selectorOf(selector.trip ?? {})),
  });
}

function translationsOf(translated: Wire.ITranslatedString | null | undefined): Translation[] {
  return (translated?.translation ?? [])
    .map((translation) => withoutAbsent({ text: translation.text.trim(), language: text(translation.language) }))
    .filter((translation) => translation.text !== '');
}

/** The bindings keep each default on the prototype, so only an own property was in the message. */
function stated<K extends string>(holder: { [key in K]?: number | null }, key: K): number | undefined {
  return Object.hasOwn(holder, key) ? (holder[key] ?? undefined) : undefined;
}

/** Producers write 0 for an instant that they do not know. */
function instant(value: number | { toString(): string } | null | undefined): number | undefined {
  const count = Number(value?.toString());
  if (!(count > 0)) return undefined;
  const seconds = count >= MILLISECONDS_FROM ? Math.floor(count / 1000) : count;
  return seconds < MILLISECONDS_FROM ? seconds : undefined;
}

/** Trimmed, as the ids of a feed are. */
function text(value: string | null | undefined): string | undefined {
  return value?.trim() || undefined;
}

function parsed(field: string, value: string | null | undefined, type: ValueType<number>): number | undefined {
  const written = text(value);
  const result = written === undefined ? undefined : type.parse(written, false);
  if (written && result === undefined) throw new UnusableEntity(`${field} is not ${type.expected}`);
  return result;
}

function withoutAbsent<T extends object>(record: T): T {
  const present: Partial<T> = {};
  for (const key in record) if (record[key] !== undefined) present[key] = record[key];
  return present as T;
}

function unlessEmpty<T extends object>(record: T): T | undefined {
  return Object.keys(record).length > 0 ? record : undefined;
}
