import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { drainerOf } from '../../../src/server/runtime/draining.js';

/** More than socket buffers hold. */
const BYTES = 64 << 20;

/** A response that the server has ended, and of which the client has read nothing. */
async function unreadResponse() {
  const server = createServer((_, response) => response.end(Buffer.alloc(BYTES)));
  const drain = drainerOf(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const [response] = await once(get(`http://127.0.0.1:${server.address().port}`), 'response');
  return { drain, response };
}

test('shutdown delivers a response that is complete but not yet read', async () => {
  const { drain, response } = await unreadResponse();
  const [, body] = await Promise.all([drain(100), buffer(response)]);
  expect(body.length).toBe(BYTES);
});

test('shutdown does not wait for ever for a client that reads nothing', async () => {
  const { drain, response } = await unreadResponse();
  await drain(0.1);
  await expect(buffer(response)).rejects.toThrow('aborted');
});
