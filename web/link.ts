// The address is the page's whole state. Controls change it, and the page is then drawn from it.

export const VIEWS = ['transit', 'road', 'reach', 'api'] as const;
export type ViewName = (typeof VIEWS)[number];

/** New values of the link's parameters. An empty one is removed. */
export type Changes = Record<string, string | undefined>;

export function currentLink(): URLSearchParams {
  return new URLSearchParams(location.search);
}

export function linkWith(changes: Changes): string {
  const link = currentLink();
  for (const [name, value] of Object.entries(changes)) {
    if (value) link.set(name, value);
    else link.delete(name);
  }
  const url = new URL(location.pathname, location.origin);
  // These need no escape in a query, and links read better without.
  url.search = `${link}`.replace(/%(2C|3A|40)/g, decodeURIComponent);
  return url.href;
}

/** Records a detail of what is shown, without a step in the history. */
export function amendLink(changes: Changes): void {
  history.replaceState(null, '', linkWith(changes));
}

/** Moves to a new question, as a step in the history. What was chosen among the last answers is dropped. */
export function navigate(changes: Changes): void {
  const next = linkWith({ ...changes, trip: undefined, page: undefined });
  if (next === linkWith({ trip: undefined, page: undefined })) history.replaceState(null, '', next);
  else history.pushState(null, '', next);
  dispatchEvent(new PopStateEvent('popstate'));
}

export function onNavigation(listener: () => void): void {
  addEventListener('popstate', listener);
}
