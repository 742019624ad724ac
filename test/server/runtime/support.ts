import { expect, onTestFinished } from 'vitest';
import { startServer } from '../../../src/server/serve.js';

export const eventually = (read) => expect.poll(read, { timeout: 60_000 });

/** A server on a free port for the length of a test, with its log as objects. */
export async function serve(dataDir, options = {}) {
  const log = [];
  const logTo = { write: (line) => log.push(JSON.parse(line)) };
  const server = await startServer(dataDir, {
    port: 0,
    threads: 2,
    timeoutSeconds: 60,
    watchSeconds: 0.05,
    logLevel: 'info',
    logTo,
    ...options,
  });
  onTestFinished(() => server.close());
  const get = (path, init) => fetch(server.url + path, init);
  const json = async (path) => (await get(path)).json();
  const metric = async (name) => {
    const lines = (await (await get('/metrics')).text()).split('\n');
    return Number(lines.find((line) => line.startsWith(`hubhop_${name} `))?.split(' ')[1]);
  };
  return { ...server, log, get, json, metric };
}
