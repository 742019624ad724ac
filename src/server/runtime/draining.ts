import type { Server, ServerResponse } from 'node:http';
import { Server as SocketServer } from 'node:net';

const IDLE_MILLISECONDS = 50;

/** Returns the function that stops a server's listening, and gives the responses under way so long to be delivered. */
export function drainerOf(server: Server): (seconds: number) => Promise<void> {
  const open = new Set<ServerResponse>();
  server.on('request', (_, response) => {
    open.add(response);
    response.on('close', () => open.delete(response));
  });
  // Node takes a connection for idle once its response has been ended, though a slow client may be owed most of it.
  const closeIdle = (): void => {
    if (![...open].some(({ writableEnded }) => writableEnded)) server.closeIdleConnections();
  };

  return async (seconds) => {
    const idle = setInterval(closeIdle, IDLE_MILLISECONDS);
    const deadline = setTimeout(() => server.closeAllConnections(), 1000 * seconds);
    closeIdle();
    // The HTTP server's own `close` would drop those connections at once, so it comes last, and only ends its timers.
    await new Promise((resolve) => SocketServer.prototype.close.call(server, resolve));
    server.close();
    clearInterval(idle);
    clearTimeout(deadline);
  };
}
