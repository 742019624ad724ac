// Sequenced routes by iterative doubling on the hierarchy, after Eisner (2013), part IV. The thesis tries each order
// in turn. Here orders that have done the same errands share a layer, which takes 2ⁿ layers in place of n! orders.
import { getOrCreate } from '../../core/arrays.js';
import type { End } from '../graph/graph.js';
import type { Hierarchy } from '../hierarchy/hierarchy.js';
import { HierarchyRouter } from '../hierarchy/router.js';
import type { Metric } from '../map/network.js';
import type { Snap } from '../map/snap.js';
import type { StreetMap } from '../map/street-map.js';
import { costBetween } from '../map/trips.js';
import { LayerSearch, type WayDown, wayDownTo } from './layer-search.js';

/** The least first limit, in ticks or centimetres: a minute's drive, or 600 m. */
const LEAST_LIMIT = 60_000;

/** The places of one kind, on the streets. */
export interface Sites {
  snaps: Snap[];
  starts: End[][];
  down: WayDown;
  onEdge: Map<number, number[]>;
}

/** A way to a site that does some errands. The start of the trip is the visit with nothing before it. */
export interface Visit {
  errand: number;
  site: number;
  snap: Snap;
  starts: End[];
  cost: number;
  before: Visit | undefined;
}

interface Trip {
  cost: number;
  last: Visit;
}

export class ErrandPlanner {
  private readonly search: LayerSearch;
  private readonly router: HierarchyRouter;

  constructor(
    private readonly map: StreetMap,
    private readonly metric: Metric,
    private readonly hierarchy: Hierarchy,
  ) {
    this.search = new LayerSearch(hierarchy);
    this.router = new HierarchyRouter(hierarchy);
  }

  sitesAt(snaps: Snap[]): Sites {
    const { map, metric } = this;
    const onEdge = new Map<number, number[]>();
    for (const [site, { edge }] of snaps.entries()) getOrCreate(onEdge, edge, () => []).push(site);
    const ends = snaps.map((snap) => map.ends(snap, metric));
    return {
      snaps,
      starts: snaps.map((snap) => map.starts(snap, metric)),
      down: wayDownTo(this.hierarchy, ends),
      onEdge,
    };
  }

  /** The visits of the cheapest trip, in order, or undefined. `needs` has by errand a bit for each that comes before. */
  plan(
    from: Snap,
    to: Snap,
    errands: readonly Sites[],
    needs: readonly number[],
  ): { cost: number; visits: Visit[] } | undefined {
    const { map, metric, search } = this;
    const direct = costBetween(map, from, to, metric, this.router);
    if (direct === Infinity) return undefined;
    const start: Visit = {
      errand: -1,
      site: -1,
      snap: from,
      starts: map.starts(from, metric),
      cost: 0,
      before: undefined,
    };
    for (let limit = Math.max(direct, LEAST_LIMIT); ; ) {
      search.wasCut = false;
      const trip = this.finish(this.lastLayer(start, errands, needs, limit), to);
      // No part of a cheaper trip can be over the limit, so the search would have found it.
      if (trip && (trip.cost <= limit || !search.wasCut)) {
        const visits: Visit[] = [];
        for (let visit = trip.last; visit.before; visit = visit.before) visits.unshift(visit);
        return { cost: trip.cost, visits };
      }
      if (!search.wasCut) return undefined;
      limit = Math.min(2 * limit, trip?.cost ?? Infinity);
    }
  }

  /** The visits that complete all errands. A layer is numbered by the bits of the errands that are done. */
  private lastLayer(start: Visit, errands: readonly Sites[], needs: readonly number[], limit: number): Visit[] {
    const layers: Visit[][] = Array.from({ length: 1 << errands.length }, (_, done) => (done === 0 ? [start] : []));
    for (const [done, origins] of layers.entries()) {
      if (origins.length === 0) continue;
      for (const [errand, sites] of errands.entries()) {
        if (done & (1 << errand) || needs[errand] & ~done) continue;
        for (const visit of this.visitsFrom(origins, errand, sites, limit)) layers[done | (1 << errand)].push(visit);
      }
    }
    return layers[layers.length - 1];
  }

  private visitsFrom(origins: readonly Visit[], errand: number, sites: Sites, limit: number): Iterable<Visit> {
    const { search } = this;
    const best = new Map<number, Visit>();
    const reach = (site: number, cost: number, origin: number): void => {
      if (cost >= (best.get(site)?.cost ?? Infinity)) return;
      best.set(site, {
        errand,
        site,
        snap: sites.snaps[site],
        starts: sites.starts[site],
        cost,
        before: origins[origin],
      });
    };
    search.start(limit);
    for (const [origin, { snap, cost, starts }] of origins.entries()) {
      search.addOrigin(origin, cost, starts);
      for (const site of sites.onEdge.get(snap.edge) ?? [])
        reach(site, cost + this.along(snap, sites.snaps[site]), origin);
    }
    search.run(sites.down, reach);
    return best.values();
  }

  private finish(visits: readonly Visit[], to: Snap): Trip | undefined {
    const starts = visits.flatMap((last) =>
      last.starts.map(({ node, cost }) => ({ node, cost: last.cost + cost, secondary: 0, last })),
    );
    const path = this.router.path(starts, this.map.ends(to, this.metric));
    let best: Trip | undefined;
    if (path) {
      const used = starts.filter(({ node }) => node === path.source).reduce((a, b) => (b.cost < a.cost ? b : a));
      best = { cost: path.cost, last: used.last };
    }
    for (const last of visits) {
      const cost = last.cost + this.along(last.snap, to);
      if (cost < (best?.cost ?? Infinity)) best = { cost, last };
    }
    return best;
  }

  /** The cost between two places without passing a node, or Infinity. */
  private along(from: Snap, to: Snap): number {
    return this.map.direct(from, to)?.[this.metric] ?? Infinity;
  }
}
