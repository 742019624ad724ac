// Loaded with --import, this kills its process just before the KILL_AT-th step that changes what a folder holds.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

let steps = 0;
for (const name of ['renameSync', 'rmSync', 'writeFileSync']) {
  const original = fs[name];
  fs[name] = (path, ...rest) => {
    const changes = name !== 'rmSync' || fs.existsSync(path);
    if (changes && ++steps === Number(process.env.KILL_AT)) process.kill(process.pid, 'SIGKILL');
    return original(path, ...rest);
  };
}
syncBuiltinESMExports();
