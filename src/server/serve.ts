import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { serve } from '@hono/node-server';
import { Planner } from '../planner/planner.js';
import { createApp } from './app.js';

export interface RunningServer {
  url: string;
  close(): Promise<void>;
}

export async function startServer(
  dataDir: string,
  { port, host }: { port: number; host: string },
): Promise<RunningServer> {
  const planner = new Planner(dataDir);
  const server = serve({
    fetch: createApp(planner).fetch,
    port,
    hostname: host,
    serverOptions: { maxHeaderSize: 65_536 },
  });
  await once(server, 'listening');
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    close: async () => {
      await new Promise((resolve) => server.close(resolve));
      planner.close();
    },
  };
}
