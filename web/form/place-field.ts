import { get, Latest } from '../api.js';
import { announce, fill, h } from '../dom.js';
import { counted } from '../format.js';
import { icon } from '../icons.js';
import { kindOf } from '../modes.js';
import { parsePoint } from '../places.js';
import type { Match } from '../types.js';

const TYPING_PAUSE_MILLISECONDS = 100;
const SUGGESTIONS = 7;
const ROUTES_LISTED = 8;

/** A text box that suggests stops, after the ARIA pattern of a combobox whose first option is selected by itself. */
export class PlaceField {
  /** A stop's id, a coordinate, or text that matched nothing. */
  value = '';
  private name = '';
  /** The box holds typing that is not yet a value. */
  private isEdited = false;
  private matches: Match[] = [];
  private active = 0;
  private readonly list: HTMLElement;
  private readonly requests = new Latest();

  constructor(
    private readonly input: HTMLInputElement,
    private readonly hasStops: boolean,
    private readonly onChange: () => void,
  ) {
    this.list = h('ul', { id: `${input.id}-options`, role: 'listbox', 'aria-label': 'Stops', hidden: true });
    input.after(this.list);
    input.placeholder = hasStops ? 'Type a stop, or click the map' : 'Click the map, or type lat,lon';
    input.setAttribute('role', 'combobox');
    input.setAttribute('aria-autocomplete', 'list');
    input.setAttribute('aria-controls', this.list.id);
    this.close();
    input.addEventListener('focus', () => input.select());
    input.addEventListener('input', () => this.suggest());
    input.addEventListener('keydown', (event) => this.onKey(event));
    input.addEventListener('blur', () => (this.isEdited ? this.commit() : this.close()));
    // Keeps the focus in the box, whose blur would choose the active option rather than the clicked one.
    this.list.addEventListener('mousedown', (event) => event.preventDefault());
  }

  /** Typing in progress is left alone unless the value is a new one. */
  show(value: string, name?: string): void {
    const isNew = value !== this.value;
    this.name = name ?? (isNew ? value : this.name);
    this.value = value;
    if (isNew || !this.isEdited) this.revert();
  }

  private revert(): void {
    this.isEdited = false;
    if (this.input.value !== this.name) this.input.value = this.name;
    this.close();
  }

  private async search(signal: AbortSignal): Promise<Match[] | undefined> {
    const text = this.input.value.trim();
    if (!this.hasStops || text === '' || parsePoint(text)) return undefined;
    // A failure is reported when the text is looked up as a place.
    return get<Match[]>('api/v1/geocode', { text, numResults: `${SUGGESTIONS}` }, signal).catch(() => undefined);
  }

  private async suggest(): Promise<void> {
    this.isEdited = true;
    this.matches = [];
    const signal = this.requests.next();
    await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MILLISECONDS));
    const matches = await this.search(signal);
    if (signal.aborted) return;
    if (matches) this.open(matches);
    else this.close();
  }

  private async commit(): Promise<void> {
    const signal = this.requests.next();
    const match = this.matches[this.active] ?? (await this.search(signal))?.[0];
    if (signal.aborted) return;
    const text = this.input.value.trim();
    this.choose(match ?? { id: text, name: text });
  }

  private choose({ id, name }: { id: string; name: string }): void {
    this.isEdited = false;
    this.show(id, name);
    this.onChange();
  }

  private onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    const count = this.matches.length;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && count > 0) this.activate((this.active + step + count) % count);
    else if (step) this.suggest();
    else if (event.key === 'Enter' && this.isEdited) this.commit();
    else if (event.key === 'Escape') this.revert();
    else return;
    event.preventDefault();
  }

  private option(match: Match, index: number): HTMLElement {
    const { name, modes, routes } = match;
    const listed = routes.slice(0, ROUTES_LISTED).join(' · ') + (routes.length > ROUTES_LISTED ? ' …' : '');
    const option = h(
      'li',
      { id: `${this.list.id}-${index}`, role: 'option' },
      icon(modes.length > 0 ? kindOf(modes[0]).icon : 'pin'),
      h('span', {}, h('b', {}, name), h('small', {}, listed)),
    );
    option.addEventListener('click', () => this.choose(match));
    return option;
  }

  private open(matches: Match[]): void {
    this.matches = matches;
    const options = matches.map((match, index) => this.option(match, index));
    fill(this.list, options, options.length === 0 && h('li', { role: 'presentation' }, 'No stop has such a name.'));
    this.list.hidden = false;
    this.input.setAttribute('aria-expanded', 'true');
    this.activate(0);
    announce(counted(matches.length, 'suggestion'));
  }

  private activate(active: number): void {
    this.active = active;
    for (const [index, option] of this.list.querySelectorAll('[role=option]').entries()) {
      option.setAttribute('aria-selected', `${index === active}`);
      if (index === active) this.input.setAttribute('aria-activedescendant', option.id);
    }
  }

  private close(): void {
    this.requests.next();
    this.matches = [];
    this.list.hidden = true;
    this.input.setAttribute('aria-expanded', 'false');
    this.input.removeAttribute('aria-activedescendant');
  }
}
