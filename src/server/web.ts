import type { OpenAPIHono } from '@hono/zod-openapi';
import type { Planner } from '../planner/planner.js';
import { addPageFiles } from './web/files.js';
import { addLayerRoutes } from './web/layers.js';

/** The page at `/`, and the routes that feed its map. `tileUrl` is a template with `{z}`, `{x}` and `{y}`. */
export function addWebRoutes(app: OpenAPIHono, planner: Planner, options: { tileUrl?: string }): void {
  addPageFiles(app, options.tileUrl);
  addLayerRoutes(app, planner, options.tileUrl);
}
