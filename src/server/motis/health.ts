import { createRoute, type OpenAPIHono, z } from '@hono/zod-openapi';
import type { Planner } from '../../planner/planner.js';

const Health = z
  .object({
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

export function addHealthRoute(app: OpenAPIHono, planner: Planner): void {
  app.openapi(route, (context) => {
    const status = planner.status();
    // Parsing drops the fields that the schema does not name.
    return context.json(Health.parse({ ...status, map: status.map !== undefined }), 200);
  });
}
