import { Latest } from './api.js';
import { all, byId, type Child, fill } from './dom.js';
import { QueryForm } from './form/form.js';
import { currentLink, linkWith, navigate, onNavigation, VIEWS, type ViewName } from './link.js';
import { MapView } from './map/map-view.js';
import { type End, findEnd } from './places.js';
import type { Overview } from './types.js';
import { failure } from './views/parts.js';
import { showReach } from './views/reach.js';
import { reference } from './views/reference/reference.js';
import { showRoad } from './views/road.js';
import { showTransit } from './views/transit/transit.js';
import type { MapViewName, Scene } from './views/view.js';
import { missingData, welcome } from './views/welcome.js';

const TITLES = { transit: 'Transit', road: 'Roads', reach: 'Reach', api: 'API reference' };

/** Draws the whole page from the link, whenever that changes. */
export class Page {
  private readonly form: QueryForm;
  private readonly map: MapView;
  private readonly requests = new Latest();
  private readonly tabs = all<HTMLAnchorElement>('nav [data-view]');
  private view?: ViewName;

  constructor(private readonly overview: Overview) {
    this.form = new QueryForm(overview);
    this.map = new MapView(overview, (changes) => this.form.submit(changes));
    for (const tab of this.tabs) {
      tab.addEventListener('click', (event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        navigate({ view: tab.dataset.view });
      });
    }
    onNavigation(() => this.draw());
  }

  async draw(): Promise<void> {
    const { overview, form, map } = this;
    const link = currentLink();
    const signal = this.requests.next();
    const view = VIEWS.find((name) => name === link.get('view')) ?? (overview.timetable ? 'transit' : 'road');
    this.switchTo(view);
    if (view === 'api') return this.drawReference();

    const results = byId('results');
    const missing = missingData(view, overview);
    form.element.hidden = Boolean(missing);
    form.show(view, link);
    map.grid?.show(link.has('grid'), form.when?.date ?? '');
    if (missing) map.showEnds({});
    results.setAttribute('aria-busy', 'true');
    let content: Child;
    try {
      content = missing || (await this.answer(view, { overview, form, map, signal }));
    } catch (error) {
      if (signal.aborted) return;
      map.clearAnswer();
      content = failure(error, () => this.draw());
    }
    if (signal.aborted) return;
    const hadFocus = results.contains(document.activeElement);
    fill(results, content);
    results.setAttribute('aria-busy', 'false');
    if (hadFocus) results.querySelector<HTMLElement>('[aria-current=true], button')?.focus();
  }

  private switchTo(view: ViewName): void {
    if (view !== this.view) {
      fill(byId('results'));
      this.map.clearAnswer();
    }
    this.view = view;
    document.title = `${TITLES[view]} · hubhop`;
    byId('planner').hidden = view === 'api';
    byId('reference').hidden = view !== 'api';
    for (const tab of this.tabs) {
      tab.href = linkWith({ view: tab.dataset.view, trip: undefined, page: undefined });
      tab.setAttribute('aria-current', tab.dataset.view === view ? 'page' : 'false');
    }
  }

  private async drawReference(): Promise<void> {
    const element = byId('reference');
    if (element.querySelector('.operation')) return;
    fill(element, await reference(this.overview).catch((error) => failure(error, () => this.draw())));
  }

  /** Names the form's places and pins them. One that is unknown is marked, and does not hide the other. */
  private async findEnds(view: MapViewName, signal: AbortSignal): Promise<(End | undefined)[]> {
    const roles = view === 'reach' ? (['from'] as const) : (['from', 'to'] as const);
    const fields = roles.map((role) => this.form[role]);
    const outcomes = await Promise.allSettled(
      fields.map(({ value }) => (value ? findEnd(value, this.overview, signal) : undefined)),
    );
    signal.throwIfAborted();
    const ends = outcomes.map((outcome) => (outcome.status === 'fulfilled' ? outcome.value : undefined));
    for (const [index, field] of fields.entries()) {
      field.show(field.value, ends[index]?.name);
      byId(roles[index]).setAttribute('aria-invalid', `${outcomes[index].status === 'rejected'}`);
    }
    this.map.showEnds(Object.fromEntries(roles.map((role, index) => [role, ends[index]])));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    return ends;
  }

  private async answer(view: MapViewName, scene: Scene): Promise<Child> {
    const [from, to] = await this.findEnds(view, scene.signal);
    const { when } = this.form;
    if (from && (to || view === 'reach'))
      document.title = `${from.name}${to ? ` to ${to.name}` : ''} · ${document.title}`;
    if (from && to && view === 'road') return showRoad(scene, from, to);
    if (from && when && view === 'reach') return showReach(scene, from, when.resolve(from.tz));
    if (from && to && when) return showTransit(scene, { from, to, when: when.resolve((when.arriveBy ? to : from).tz) });
    this.map.clearAnswer();
    return welcome(view, scene);
  }
}
