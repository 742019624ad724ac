// The server on Mannheim over loopback, with the load generator on the same cores. The million requests take most of
// the time: HUBHOP_REQUESTS sets another number.
import { copyFileSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { changePublished, snapshotIds, snapshotPath } from '../../src/store/snapshot.js';
import { figure, heading, row } from '../harness.js';
import { type Load, load } from '../server/load.js';
import { DATE, mannheimData, planPaths, serve } from '../server/mannheim.js';

const REQUESTS = Number(process.env.HUBHOP_REQUESTS ?? 1_000_000);
const SWAPS = 10;

const data = mannheimData(true);
const paths = planPaths(data, 20_000, 6, 16);
const server = await serve(data);
const run = (until: Parameters<typeof load>[2]): Promise<Load> => load(server.url, paths, until);
const spoken = ({ perSecond, p99 }: Load): string => `${figure(perSecond)} a second, p99 ${p99} ms`;
const megabytes = async (): Promise<number> => (await server.metric('process_resident_memory_bytes')) / 1e6;
const cpuSeconds = (): Promise<number> => server.metric('process_cpu_seconds_total');
async function reach(sent: () => number, count: number): Promise<void> {
  while (sent() < count) await sleep(100);
}

heading('Server, Mannheim');
await run((sent) => reach(sent, paths.length));
const cpuBefore = await cpuSeconds();
const steady = await run(() => sleep(15_000));
const cpu = (await cpuSeconds()) - cpuBefore;
const isFast = steady.perSecond >= 2000 && steady.p99 < 25 && steady.failures === 0;
row('Pareto plans', spoken(steady), '2,000 a second, p99 under 25 ms', isFast);
row("The server's CPU time for each", `${figure((1e6 * cpu) / steady.count)} µs`);
row('Answers from tables', `${figure(100 * (await server.metric('hubhop_table_answer_ratio')))}%`);

const places = paths.slice(0, 1000).map((path) => new URL(path, server.url).searchParams.get('fromPlace'));
const beside = await run(async () => {
  const signal = AbortSignal.timeout(8000);
  const matrix = async (): Promise<unknown> => {
    const response = await fetch(`${server.url}/api/v1/matrix?time=${DATE}T07:00:00Z&window=3600`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ from: places, to: places }),
      signal,
    });
    return response.text();
  };
  await Promise.allSettled([matrix(), matrix(), matrix()]);
});
row('The same beside three large matrices', `${spoken(beside)}, ${beside.failures} errors`);

const swapping = await run(async () => {
  for (let swap = 0; swap < SWAPS; swap++) {
    const [old, id] = [snapshotIds(data)[0], `swap${swap}`];
    copyFileSync(snapshotPath(data, old), snapshotPath(data, id));
    await changePublished(data, { snapshots: [id] });
    rmSync(snapshotPath(data, old));
    while ((await (await fetch(`${server.url}/api/v1/health`)).json()).snapshot !== id) await sleep(100);
  }
});
row(
  `Across ${SWAPS} snapshot swaps`,
  `${swapping.failures} errors in ${figure(swapping.count)} requests, ${spoken(swapping)}`,
  'no error',
  swapping.failures === 0,
);

const sizes: number[] = [];
const long = await run(async (sent) => {
  for (let tenth = 1; tenth <= 10; tenth++) {
    await reach(sent, (tenth * REQUESTS) / 10);
    sizes.push(await megabytes());
  }
});
row(
  `Resident memory at each tenth of ${figure(REQUESTS)} requests`,
  `${sizes.map(Math.round).join(', ')} MB`,
  'flat (at most 5% more in the second half than in the first)',
  Math.max(...sizes.slice(5)) <= 1.05 * Math.max(...sizes.slice(0, 5)) && long.failures === 0,
);
await server.stop();
