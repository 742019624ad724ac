import { get } from './api.js';
import { all, byId, fill } from './dom.js';
import { counted } from './format.js';
import { type IconName, icon } from './icons.js';
import { Page } from './page.js';
import type { Overview, Timetable } from './types.js';
import { failure } from './views/parts.js';

function describe({ feeds }: Timetable): string {
  const dates = feeds.flatMap(({ firstDate, lastDate }) => [firstDate, lastDate]).sort();
  return `${feeds.length === 1 ? feeds[0].name : counted(feeds.length, 'feed')} · ${dates[0]} to ${dates.at(-1)}`;
}

async function start(): Promise<void> {
  byId('results').setAttribute('aria-busy', 'true');
  const overview = await get<Overview>('api/v1/layers/overview').catch((error) =>
    fill(byId('results'), failure(error, start)),
  );
  byId('results').setAttribute('aria-busy', 'false');
  if (!overview) return;
  fill(byId('loaded'), overview.timetable && describe(overview.timetable));
  await new Page(overview).draw();
}

for (const element of all('[data-icon]')) element.prepend(icon(element.dataset.icon as IconName));
await start();
