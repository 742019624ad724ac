import { createRequire } from 'node:module';
import type { Queue, RedisClient, RedisOptions } from 'bullmq';
import { HubhopError, messageOf } from '../../core/errors.js';
import { Secrets, shownUrl } from '../secrets.js';
import { type BatchJob, codeVersion, PREFIX, queueName } from './protocol.js';

function isInstalled(name: string): boolean {
  try {
    createRequire(import.meta.url).resolve(name);
    return true;
  } catch {
    return false;
  }
}

/** Both are optional peers. BullMQ leaves the choice of a Redis client to its user, and loads ioredis by itself. */
export function loadBullmq(): Promise<typeof import('bullmq')> {
  const missing = ['bullmq', 'ioredis'].filter((name) => !isInstalled(name));
  if (missing.length === 0) return import('bullmq');
  const advice = `Run "npm install ${missing.join(' ')}" where hubhop is installed`;
  throw new HubhopError('unavailable', `A queue needs packages that hubhop does not install by itself. ${advice}.`);
}

export interface Connection {
  version: string;
  /** For further connections. They hold the password. */
  options: RedisOptions;
  queue: Queue<BatchJob>;
  redis: RedisClient;
  /** An error of Redis in words for the user, without the password. */
  explain(error: unknown): HubhopError;
}

/** Connects to `address`, which may hold `${NAME}`. It fails at once if Redis is not there. */
export async function connect(address: string, settings: RedisOptions = {}): Promise<Connection> {
  const secrets = new Secrets();
  const url = secrets.fillUrl(address);
  if (!/^rediss?:\/\/[^/]/.test(url) || !URL.canParse(url))
    throw new HubhopError(
      'bad-request',
      'Give the queue as redis://[user:password@]host[:port][/database], or rediss:// for TLS.',
    );
  const explain = (error: unknown): HubhopError => {
    if (error instanceof HubhopError) return error;
    const reason = secrets.hide(messageOf(error) || `${(error as NodeJS.ErrnoException).code}`).replace(/\.$/, '');
    return new HubhopError('unavailable', `Cannot use the queue at ${shownUrl(address)}: ${reason}.`);
  };
  const [{ Queue }, version, options] = [await loadBullmq(), codeVersion(), { ...settings, url }];
  const queue = new Queue<BatchJob>(queueName(version), { connection: options, prefix: PREFIX });
  try {
    // Later errors are ignored here. They reach whoever sends a command.
    const redis = await new Promise<RedisClient>((resolve, reject) => {
      queue.on('error', reject).getBackend().client.then(resolve, reject);
    });
    return { version, options, queue, redis, explain };
  } catch (error) {
    await queue.close().catch(() => {});
    throw explain(error);
  }
}
