import type { IncomingMessage, ServerResponse } from 'node:http';

/** Lets pages of these origins read the response. Returns true for a preflight request, which it has answered. */
export function applyCors(origins: readonly string[], request: IncomingMessage, response: ServerResponse): boolean {
  if (origins.length === 0) return false;
  const { origin, 'access-control-request-method': method } = request.headers;
  const allowed = origins.includes('*') ? '*' : origins.find((known) => known === origin);
  if (allowed !== '*') response.setHeader('Vary', 'Origin');
  if (allowed) {
    response.setHeader('Access-Control-Allow-Origin', allowed);
    response.setHeader('Access-Control-Expose-Headers', 'Retry-After');
  }
  if (request.method !== 'OPTIONS' || method === undefined) return false;
  const grants = {
    'Access-Control-Allow-Methods': 'GET, POST',
    'Access-Control-Allow-Headers': '*, Authorization',
    'Access-Control-Max-Age': '86400',
  };
  response.writeHead(204, allowed ? grants : {}).end();
  return true;
}
