import { basename } from 'node:path';
import { createRoute, type OpenAPIHono, z } from '@hono/zod-openapi';
import type { Planner } from '../../planner/planner.js';
import { isInUse, type RealtimeStatus } from '../../planner/realtime/types.js';
import { isoTime } from './render.js';

const RealtimeSource = z.object({
  source: z.string().describe('The last part of its path.'),
  feed: z.string().optional(),
  state: z.enum(['live', 'recorded', 'pending', 'stale', 'broken']).describe('Only the first two are used.'),
  problem: z.string().optional(),
  messageTime: z.string().optional(),
  counts: z
    .object({
      updated: z.number(),
      cancelled: z.number(),
      added: z.number(),
      alerts: z.number(),
      unknown: z.number(),
      rejected: z.number(),
    })
    .optional(),
});

const Health = z
  .object({
    rt: z.boolean().describe('There are realtime sources, and all of them are in use.'),
    realtime: z.array(RealtimeSource),
    snapshot: z.string(),
    createdAt: z.string(),
    feeds: z.array(z.object({ name: z.string(), firstDate: z.string(), lastDate: z.string() })),
    map: z.boolean(),
    tables: z.array(z.object({ date: z.string(), origins: z.number(), builtOrigins: z.number() })),
  })
  .openapi('Health');

const route = createRoute({
  method: 'get',
  path: '/api/v1/health',
  tags: ['operations'],
  summary: 'What is being served',
  responses: { 200: { description: 'The server can answer.', content: { 'application/json': { schema: Health } } } },
});

/** Anyone may read health, so it does not tell where a source is. */
function renderSource(status: RealtimeStatus): z.infer<typeof RealtimeSource> {
  const source = basename(status.source);
  return {
    ...status,
    source,
    problem: status.problem?.replaceAll(status.source, () => source),
    messageTime: status.messageTime === undefined ? undefined : isoTime(status.messageTime),
  };
}

export function addHealthRoute(app: OpenAPIHono, planner: Planner): void {
  app.openapi(route, (context) => {
    const status = planner.status();
    const sources = planner.realtimeStatus();
    const live = { rt: sources.length > 0 && sources.every(isInUse), realtime: sources.map(renderSource) };
    // Parsing drops the fields that the schema does not name.
    return context.json(Health.parse({ ...status, ...live, map: status.map !== undefined }), 200);
  });
}
