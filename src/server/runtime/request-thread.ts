import type { IncomingMessage, ServerResponse } from 'node:http';
import { getPriority, setPriority } from 'node:os';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { getRequestListener } from '@hono/node-server';
import { HubhopError } from '../../core/errors.js';
import { Planner } from '../../planner/planner.js';
import type { Revisions } from '../../planner/realtime/revisions.js';
import type { Engine } from '../../planner/types.js';
import { createApp } from '../app.js';
import { collectIfDue, noteTurnover } from './garbage.js';
import type { Edition, FromThread, PlainRequest, ThreadData, ToThread } from './messages.js';
import { bytesIn, unpack } from './packing.js';
import { Relay } from './relay.js';
import { threadCache } from './thread-cache.js';
import { warm } from './warm.js';
import { isSlowToMake } from './workload.js';

// Answers one request at a time, and moves to a new edition only between two. So a stream ends on the data it began on.

const HEAVY_NICENESS = 10;

class Deferral extends Error {}

const { dataDir, settings, link, role } = workerData as ThreadData;
const port = parentPort as MessagePort;
const send = (message: FromThread): void => port.postMessage(message);

/** The request in hand. */
let current: { relay: Relay; isDeferred: boolean; engine?: Engine } | undefined;
let serving: { planner: Planner; listener: ReturnType<typeof getRequestListener>; paths: string[] } | undefined;
let unpacked: { serial: string; revisions: Revisions } | undefined;

const cache = threadCache(link, (key) => {
  if (role !== 'light' || !current || !isSlowToMake(key)) return;
  current.isDeferred = true;
  throw new Deferral();
});

function reportFault(error: Error): void {
  if (!(error instanceof Deferral)) send({ kind: 'fault', error });
}

function open({ version }: Edition): NonNullable<typeof serving> {
  const planner = new Planner(dataDir, { cachedDays: settings.cachedDays }, cache, version);
  planner.onAnswer = (engine) => {
    if (current) current.engine = engine;
  };
  const app = createApp(planner, { tileUrl: settings.tileUrl, onFault: reportFault });
  const listener = getRequestListener(app.fetch, { hostname: 'localhost', autoCleanupIncoming: false });
  return { planner, listener, paths: app.routes.map(({ path }) => path.replace(/\/[:*].*/, '')) };
}

function adopt(edition: Edition): void {
  const { version, revisions, sources, dates } = edition;
  let problem: string | undefined;
  try {
    const { planner } = (serving ??= open(edition));
    if (planner.moveTo(version)) noteTurnover(Infinity);
    if (revisions?.serial !== unpacked?.serial) {
      unpacked = revisions && { serial: revisions.serial, revisions: unpack(revisions.packed) };
      noteTurnover(revisions ? bytesIn(revisions.packed) : 0);
    }
    planner.applyRealtime({ revisions: unpacked?.revisions, sources });
    if (role === 'light') warm(planner, dates);
  } catch (error) {
    // The snapshot may be pruned by now. Then a newer edition is on its way.
    if (!(error instanceof HubhopError)) throw error;
    problem = error.message;
  }
  collectIfDue();
  send({ kind: 'adopted', paths: serving?.paths, problem });
}

function finish(message: FromThread): void {
  const { isDeferred, engine } = current ?? {};
  current = undefined;
  if (message.kind === 'whole') message.engine = engine;
  send(isDeferred ? { kind: 'deferred' } : message);
  collectIfDue();
}

function answer({ method, url, host, rawHeaders, body }: PlainRequest): void {
  const relay = new Relay(send, finish);
  current = { relay, isDeferred: false };
  const rawBody = method === 'GET' ? undefined : Buffer.from(body ?? []);
  const incoming = { method, url, headers: { host }, rawHeaders, rawBody };
  void serving?.listener(incoming as unknown as IncomingMessage, relay as unknown as ServerResponse);
}

// Only on Linux does a thread have a priority of its own.
if (role === 'heavy' && process.platform === 'linux') setPriority(Math.min(19, getPriority() + HEAVY_NICENESS));

port.on('message', (message: ToThread) => {
  if (message.kind === 'request') answer(message.request);
  else if (message.kind === 'edition') adopt(message.edition);
  else if (message.kind === 'more') current?.relay.emit('drain');
  else current?.relay.destroy();
});
