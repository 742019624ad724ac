import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { OpenAPIHono } from '@hono/zod-openapi';
import type { Context } from 'hono';
import { etag } from 'hono/etag';
import { contentSecurityPolicy } from './policy.js';

const PACKAGE = fileURLToPath(new URL('../../../', import.meta.url));
const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};
const LIBRARIES = {
  'vendor/leaflet.js': 'leaflet/dist/leaflet.js',
  'vendor/leaflet.css': 'leaflet/dist/leaflet.css',
  'vendor/polyline.js': '@googlemaps/polyline-codec/dist/index.esm.js',
};

/** The path of every file that is served, by its name under /assets. A request is only ever looked up here. */
function listFiles(): Map<string, string> {
  const { resolve } = createRequire(import.meta.url);
  const files = new Map(Object.entries(LIBRARIES).map(([name, file]) => [name, resolve(file)]));
  for (const folder of [join(PACKAGE, 'web'), join(PACKAGE, 'dist', 'web')].filter(existsSync)) {
    for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }))
      if (extname(name) in TYPES) files.set(name.replaceAll(sep, '/'), join(folder, name));
  }
  return files;
}

/** Serves the page at `/` and its files under `/assets`. */
export function addPageFiles(app: OpenAPIHono, tileUrl: string | undefined): void {
  const policy = contentSecurityPolicy(tileUrl);
  let files: Map<string, string> | undefined;

  const serve = (context: Context, name: string): Response | Promise<Response> => {
    const path = (files ??= listFiles()).get(name);
    if (!path) return context.notFound();
    return context.body(readFileSync(path), 200, {
      'Content-Type': TYPES[extname(name)],
      'Content-Security-Policy': policy,
      'X-Content-Type-Options': 'nosniff',
      // A link holds the places of a journey, which are no business of the tile server.
      'Referrer-Policy': 'strict-origin',
      'Cache-Control': 'no-cache',
    });
  };

  app.get('/', etag(), (context) => serve(context, 'index.html'));
  app.get('/assets/:name{.+}', etag(), (context) => serve(context, context.req.param('name')));
}
