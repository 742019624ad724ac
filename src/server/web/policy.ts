import { HubhopError } from '../../core/errors.js';

/** The host of a tile URL as a source of a Content-Security-Policy. Leaflet's `{s}` stands for any subdomain. */
function tileSource(tileUrl: string): string {
  const names = new Set(tileUrl.replace('{-y}', '{y}').match(/(?<=\{).*?(?=\})/g));
  // Leaflet throws on any name that it does not know. `{r}` marks tiles for dense screens.
  const isTemplate =
    [...names]
      .filter((name) => name !== 's' && name !== 'r')
      .sort()
      .join() === 'x,y,z';
  if (isTemplate && /^\/[^/\\]/.test(tileUrl)) return '';
  const [, scheme, subdomain, host] =
    /^(https?:\/\/)([\w-]*\{s\}[\w-]*\.)?([a-z\d.-]+(?::\d+)?)\//i.exec(tileUrl) ?? [];
  if (!isTemplate || !host)
    throw new HubhopError('bad-request', 'The tile URL must look like https://tiles.example.org/{z}/{x}/{y}.png.');
  return ` ${scheme}${subdomain ? '*.' : ''}${host}`;
}

/** Allows no inline script or style, and no host but this one and that of the tiles. */
export function contentSecurityPolicy(tileUrl: string | undefined): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    // Leaflet cancels a tile by pointing it at a data: URL.
    `img-src 'self'${tileUrl ? ` data:${tileSource(tileUrl)}` : ''}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}
