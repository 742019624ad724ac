import type { Place } from '../map/places.js';
import type { RoadOptions, RoadPlace, RoadRoute } from '../types.js';

export interface ErrandQuery extends RoadOptions {
  from: RoadPlace;
  /** `from` unless given. */
  to?: RoadPlace;
  /** Kinds of place, such as 'atm', 'bakery' and 'fuel'. The route calls at one of each. */
  kinds: string[];
  /** 'fixed' (the default) keeps the order of `kinds`. Pairs say what must come before what, and leave the rest free. */
  order?: 'fixed' | 'free' | [before: string, after: string][];
  /** Adds turn-by-turn directions to each leg. */
  steps?: boolean;
}

/** It has a leg to each stop, and one from the last stop to the end. */
export interface ErrandRoute extends RoadRoute {
  /** In the order of the visits. */
  stops: Place[];
}
