import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/folders.js';

const run = (cwd, command, ...words) => execFileSync(command, words, { cwd, encoding: 'utf8', stdio: 'pipe' });

test('installed from the packed package, the demo prints a journey and serves it, and the library opens its data', async () => {
  const folder = scratchFolder();
  run('.', 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run(folder, 'npm', 'install', `./${tarball}`);

  const demo = spawn(join(folder, 'node_modules/.bin/hubhop'), ['demo', '--port', '0'], { cwd: folder });
  let output = '';
  try {
    const url = await new Promise((found, failed) => {
      for (const stream of [demo.stdout, demo.stderr]) {
        stream.on('data', (text) => {
          output += text;
          const match = /http:\/\/127\.0\.0\.1:\d+/.exec(output);
          if (match) found(match[0]);
        });
      }
      demo.on('exit', () => failed(new Error(output)));
    });
    // The journey and the URL come through different pipes.
    await expect
      .poll(() => output, { timeout: 60_000 })
      .toMatch(/Harbour Gate → Observatory.*Answered from the tables/s);
    const plan = await (await fetch(`${url}/api/v6/plan?fromPlace=Harbour+Gate&toPlace=Observatory`)).json();
    expect(plan.itineraries.length).toBeGreaterThanOrEqual(5);
    const page = await (await fetch(url)).text();
    const linked = [...page.matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)].map(([, path]) => path);
    expect(linked.length).toBeGreaterThan(1);
    for (const path of linked) expect((await fetch(new URL(path, url))).status, path).toBe(200);
  } finally {
    if (demo.kill()) await once(demo, 'exit');
  }

  const script =
    "import { openPlanner } from 'hubhop'; console.log((await openPlanner('hubhop-demo')).arrivals({ from: 'Harbour Gate', to: 'Observatory' }).engine)";
  expect(run(folder, process.execPath, '--input-type=module', '--eval', script)).toBe('tables\n');
});
