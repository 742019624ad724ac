import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { counted } from '../core/text.js';
import { isUrl } from '../ingest/secrets.js';
import type { RealtimeInput, RealtimeStatus } from '../planner/realtime/types.js';
import type { TransitPlanner } from '../planner/transit-planner.js';
import { printNote } from './command.js';

/** Reads `[FEED=]FILE|URL`. A URL or a path may hold an equals sign too. */
function realtimeInputs(text: string, earlier?: RealtimeInput[] | false): RealtimeInput[] {
  const [, feed, source = text] = (!existsSync(text) && /^([^=/\\]+)=(.*)$/s.exec(text)) || [];
  if (source === '') throw new InvalidArgumentError('Give a file or a URL.');
  return [...(earlier || []), { feed, source }];
}

export function addRealtimeOption(command: Command): Command {
  return command.option(
    '--realtime <[feed=]source>',
    'a file or URL with GTFS-Realtime trip updates or alerts (repeatable)',
    realtimeInputs,
  );
}

function describe({ source, problem, counts }: RealtimeStatus): string {
  if (!counts) return `warning: realtime data from ${source} is not used, so times are as scheduled. ${problem}`;
  const { updated, cancelled, added, alerts, unknown, rejected } = counts;
  const others = Object.entries({ cancelled, added, unknown, rejected })
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${count} ${kind}`);
  return `Realtime from ${source}: ${[`${counted(updated, 'trip')} updated`, ...others, counted(alerts, 'alert')].join(', ')}`;
}

/**
 * Reads the sources for one command, and says what came of each. A command about a given time `at` replays: a file
 * counts whatever its age, and a URL's message is as old as it was then.
 */
export async function applyRealtime(
  planner: TransitPlanner,
  inputs: RealtimeInput[],
  at: number | undefined,
): Promise<void> {
  const statuses = await planner.followRealtime(
    inputs.map((input) => ({
      ...input,
      intervalSeconds: Infinity,
      maxAgeSeconds: at !== undefined && !isUrl(`${input.source}`) ? Infinity : undefined,
    })),
    () => Math.min(Date.now(), at ?? Infinity) / 1000,
  );
  for (const status of statuses) printNote(describe(status));
}
