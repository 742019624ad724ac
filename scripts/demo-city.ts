/** Writes the demo city into feeds/. Run it with `npx tsx scripts/demo-city.ts`. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { demoFeed } from './demo-city/feed.js';
import { demoStreets } from './demo-city/streets.js';

const feeds = new URL('../feeds/', import.meta.url);
mkdirSync(new URL('demo/', feeds), { recursive: true });
for (const [name, text] of Object.entries(demoFeed())) writeFileSync(new URL(`demo/${name}`, feeds), text);
writeFileSync(new URL('demo.osm', feeds), demoStreets());
