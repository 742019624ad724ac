// Applying a made-up message that has news of every trip under way in Mannheim's morning peak, or soon to start.
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import bindings from 'gtfs-realtime-bindings';
import { Random } from '../../src/core/random.js';
import { openPlanner } from '../../src/index.js';
import { instancesBetween } from '../../src/model/trip-instances.js';
import { figure, heading, row, scratchFolder, timed } from '../harness.js';
import { load } from '../server/load.js';
import { DATE, mannheimData, planPaths, serve } from '../server/mannheim.js';

const NOW = Date.parse(`${DATE}T08:00+01:00`) / 1000;
const MESSAGES = 21;

const data = mannheimData(false);
const planner = await openPlanner(data);
const { timetable } = planner.context.transit;
const running = instancesBetween(timetable, NOW, NOW + 1800);
const random = new Random(1);

/** Of a hundred trips, two are cancelled and one is duplicated. The others have a time for each stop. */
function makeMessage(): Uint8Array {
  const entity = running.map(({ trip, pattern }, id) => {
    const [tripId, startDate] = [timetable.trips.id[trip], DATE.replaceAll('-', '')];
    const scheduleRelationship = [3, 3, 6][random.below(100)] ?? 0;
    let delay = random.between(-30, 300);
    const stopTimeUpdate = pattern.sequence.map((stopSequence) => {
      delay += random.between(-10, 15);
      return { stopSequence, arrival: { delay }, departure: { delay } };
    });
    const tripProperties = { tripId: `extra${id}`, startDate, startTime: '08:10:00' };
    return {
      id: `${id}`,
      tripUpdate: { trip: { tripId, startDate, scheduleRelationship }, stopTimeUpdate, tripProperties },
    };
  });
  const header = { gtfsRealtimeVersion: '2.0', timestamp: NOW };
  return bindings.transit_realtime.FeedMessage.encode({ header, entity }).finish();
}

const messages = Array.from({ length: MESSAGES }, makeMessage);
const paths = planPaths(data, 2000, 8, 1);
const { fromPlace: from, toPlace: to } = Object.fromEntries(new URLSearchParams(paths[0].split('?')[1]));
const [matching, whole]: number[][] = [[], []];
for (const source of messages) {
  const matched = await timed(() => planner.setRealtime([{ source }]));
  // The first plan builds the live day and its mirror.
  const planned = await timed(() => planner.plan({ from, to, time: 1000 * NOW }));
  matching.push(1000 * matched.seconds);
  whole.push(1000 * (matched.seconds + planned.seconds));
}
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
heading(`Realtime, Mannheim: messages of ${running.length} trips and ${figure(messages[0].length / 1000)} kB`);
row('Decoding and matching a message (median)', `${figure(median(matching))} ms`);
row('With the live day and a first plan on it', `${figure(median(whole))} ms`, 'under 100 ms', median(whole) < 100);
planner.close();

const file = join(scratchFolder(), 'updates.pb');
const publish = (message: Uint8Array): void => {
  writeFileSync(`${file}.new`, message);
  renameSync(`${file}.new`, file);
};
publish(messages[0]);
const server = await serve(data, '--realtime', file, '--realtime-interval', '0.1');
await load(server.url, paths, () => sleep(4000));
const quiet = await load(server.url, paths, () => sleep(10_000));
const busy = await load(server.url, paths, async () => {
  for (const message of messages.slice(1, 11)) {
    publish(message);
    await sleep(1000);
  }
});
for (const [what, { perSecond, p99, longest, failures }] of [
  ['Plans over HTTP on live times', quiet],
  ['The same with a new message each second', busy],
] as const)
  row(what, `${figure(perSecond)} a second, p99 ${p99} ms, longest ${longest} ms, ${failures} errors`);
row(
  'Throughput while messages are applied',
  `${figure((100 * busy.perSecond) / quiet.perSecond)}%`,
  'queries go on',
  busy.failures === 0 && busy.perSecond > quiet.perSecond / 2,
);
await server.stop();
