// Loaded with --import, this adds a last line to standard error with what the whole process took.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  process.on('exit', () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
    console.error(JSON.stringify({ seconds: process.uptime(), cpuSeconds, megabytes: (maxRSS * 1024) / 1e6 }));
  });
}
