// Imports the map given as the first argument into the data folder given as the second, and prints what that took.
// It runs the compiled code in a process of its own, so that the peak memory is the import's alone.
import { importMap } from '../../dist/road/import-map.js';
import { publishSnapshot } from '../../dist/store/snapshot.js';

const [map, dataDir] = process.argv.slice(2);
await publishSnapshot(dataDir, (file) => importMap(map, file));
const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
console.log(JSON.stringify({ seconds: process.uptime(), cpuSeconds, megabytes: maxRSS / 1024 }));
