import { all, button, h } from '../../dom.js';
import { amendLink } from '../../link.js';
import type { MapView } from '../../map/map-view.js';
import type { Itinerary } from '../../types.js';
import { drawItinerary } from './drawing.js';
import { summary } from './summary.js';
import { timeline } from './timeline.js';
import { Times } from './times.js';

export interface Journey {
  itinerary: Itinerary;
  /** The cursor of the page that it is on, which a link to it needs. */
  page?: string;
}

interface Card extends Journey {
  head: HTMLElement;
  times: Times;
}

/** Short enough for a link, and unchanged by delays: it is a hash of the trips ridden. */
export function keyOf({ legs }: Itinerary): string {
  const text = legs.map(({ tripId, mode }) => tripId ?? mode).join();
  return [...text].reduce((hash, letter) => (Math.imul(hash, 31) + letter.charCodeAt(0)) >>> 0, 0).toString(36);
}

/** The journeys found. One is chosen: it is drawn on the map, and may be unfolded into its timeline. */
export class JourneyList {
  readonly element = h('ol', { class: 'journeys', 'aria-label': 'Journeys' });
  private readonly cards = new Map<string, Card>();

  constructor(
    private readonly map: MapView,
    private readonly date: string,
  ) {
    this.element.addEventListener('keydown', (event) => {
      const heads = all('.summary', this.element);
      const at = heads.indexOf(event.target as HTMLElement);
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step || at < 0) return;
      event.preventDefault();
      heads[at + step]?.click();
      heads[at + step]?.focus();
    });
  }

  /** Returns the buttons of those that were not yet listed. */
  add(journeys: Journey[], where: 'append' | 'prepend'): HTMLElement[] {
    const heads = journeys
      .filter(({ itinerary }) => !this.cards.has(itinerary.id))
      .map((journey) => {
        const { itinerary } = journey;
        const times = new Times(this.date, itinerary);
        const head = button('summary', () => this.onClick(card), summary(itinerary, times));
        const card = { ...journey, head, times };
        head.setAttribute('aria-expanded', 'false');
        this.cards.set(itinerary.id, card);
        return head;
      });
    this.element[where](...heads.map((head) => h('li', 'card', head)));
    return heads;
  }

  choose(itinerary: Itinerary, isUnfolded: boolean): void {
    for (const card of this.cards.values()) {
      const { head, times } = card;
      const isChosen = card.itinerary.id === itinerary.id;
      head.setAttribute('aria-current', `${isChosen}`);
      head.setAttribute('aria-expanded', `${isChosen && isUnfolded}`);
      head.nextElementSibling?.remove();
      if (isChosen && isUnfolded) head.after(timeline(itinerary, times));
    }
    drawItinerary(this.map, itinerary);
  }

  private onClick({ itinerary, page, head }: Card): void {
    this.choose(itinerary, head.getAttribute('aria-expanded') !== 'true');
    amendLink({ trip: keyOf(itinerary), page });
    head.parentElement?.scrollIntoView({ block: 'nearest' });
  }
}
