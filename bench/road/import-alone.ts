// Imports the map given as the first argument into the data folder given as the second, and prints what that took.
// It runs in a process of its own, so that the peak memory is the import's alone.
import { importMap } from '../../src/road/import-map.js';
import { publishSnapshot } from '../../src/store/snapshot.js';
import { timed } from '../harness.js';

const [map, dataDir] = process.argv.slice(2);
const { seconds } = await timed(() => publishSnapshot(dataDir, async (file) => void (await importMap(map, file))));
const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
console.log(JSON.stringify({ seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 }));
