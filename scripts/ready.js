// Installs what is missing and builds, so that `npm start` and `npm test` work alone on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// `npm ci` builds too, through the `prepare` script.
execSync(existsSync('node_modules/typescript') ? 'npm run --silent build' : 'npm ci --include=dev', {
  stdio: 'inherit',
});
