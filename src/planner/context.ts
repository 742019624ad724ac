import type { Transit } from '../store/transit.js';
import { Catalogue } from './catalogue.js';
import { Days } from './days.js';
import { Geometry } from './geometry.js';
import type { Live } from './live.js';
import { Locator } from './locator.js';
import { Outdoors } from './outdoors.js';
import { type Variant, variantFor } from './variant.js';

/** Everything that answering a query on one snapshot draws on. */
export class Context {
  readonly locator: Locator;
  readonly outdoors: Outdoors;
  readonly days: Days;
  readonly geometry: Geometry;
  readonly plainVariant: Variant;
  private readonly scheduledCatalogue: Catalogue;
  private liveCatalogue?: Catalogue;

  constructor(
    readonly transit: Transit,
    cachedDays: number,
  ) {
    this.scheduledCatalogue = new Catalogue(transit.timetable);
    this.locator = new Locator(this.scheduledCatalogue);
    this.outdoors = new Outdoors(transit);
    this.days = new Days(transit, this.outdoors, cachedDays);
    this.geometry = new Geometry(transit);
    this.plainVariant = variantFor(transit, {});
  }

  get live(): Live | undefined {
    return this.liveCatalogue?.live;
  }

  set live(live: Live | undefined) {
    if (this.live && this.live.id !== live?.id) this.days.forget(this.live);
    this.liveCatalogue = live && new Catalogue(this.transit.timetable, live);
  }

  /** `live` is the current realtime state, or undefined for a query that ignores it. */
  catalogue(live?: Live): Catalogue {
    return (live && this.liveCatalogue) ?? this.scheduledCatalogue;
  }
}
