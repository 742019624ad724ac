import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { compiledFile } from '../../../src/core/pool.js';
import { SharedCache } from '../../../src/server/runtime/shared-cache.js';
import { eventually } from './support.js';

/** Each message counts up in the value's array and keeps only that array, or with `drop` lets it go. */
const THREAD = `
  const { parentPort, workerData } = require('node:worker_threads');
  Promise.all(workerData.files.map((file) => import(file))).then(([{ threadCache }, garbage]) => {
    const cache = threadCache(workerData.link);
    parentPort.on('message', (order) => {
      const create = () => ({ name: 'day', deep: [{ counts: new Int32Array(new SharedArrayBuffer(4096)) }] });
      globalThis.kept = order === 'drop' ? undefined : cache('snapshot/day/1', create).deep[0].counts;
      garbage.noteTurnover(Infinity);
      garbage.collectIfDue();
      parentPort.postMessage(kept && ++kept[0]);
    });
  });`;

function startThread(cache) {
  const link = cache.connect();
  const files = ['thread-cache', 'garbage'].map((name) => compiledFile(`server/runtime/${name}.js`).href);
  const worker = new Worker(THREAD, { eval: true, workerData: { link, files }, transferList: [link.port] });
  onTestFinished(() => worker.terminate());
  const ask = async (order) => {
    worker.postMessage(order);
    return (await once(worker, 'message'))[0];
  };
  return { worker, ask };
}

test('threads share one copy of a value for as long as any of them uses a part of it', async () => {
  const cache = new SharedCache();
  const [one, two] = [startThread(cache), startThread(cache)];
  expect([await one.ask('count'), await two.ask('count'), await one.ask('drop')]).toEqual([1, 2, undefined]);
  expect(await one.ask('count')).toBe(3);
  await two.worker.terminate();
  expect(cache.keys).toEqual(['snapshot/day/1']);
  await one.ask('drop');
  await eventually(() => cache.keys).toEqual([]);
  expect(await one.ask('count')).toBe(1);
});
