import { IANAZone } from 'luxon';
import { getOrCreate, lowerBound } from '../../core/arrays.js';
import { runsOn } from '../../gtfs/calendar.js';
import type { TimeframeGroup } from '../../gtfs/fares.js';
import { DAY } from '../clock.js';
import type { FeedRange, Timetable } from '../timetable.js';

/** Clocks change only at multiples of this many seconds. */
const OFFSET_STEP = 900;

/** Sorts instants into periods: two are in the same period if the same timeframe groups hold at both. */
export class Timeframes {
  /** The groups that hold in each period. None does in period 0. */
  private readonly periods: number[][] = [[]];
  /** The times of day at which a frame starts or ends. */
  private readonly edges: Int32Array;
  private readonly periodOfSpan = new Map<number, number>();
  private readonly offsets = new Map<string, Map<number, number>>();

  constructor(
    private readonly groups: TimeframeGroup[],
    private readonly timetable: Timetable,
    private readonly feed: FeedRange,
  ) {
    const edges = groups.flatMap(({ frames }) => frames.flatMap(({ start, end }) => [start, end]));
    this.edges = Int32Array.from(new Set(edges)).sort();
  }

  /** The period of an epoch second, on the clock of a stop. */
  periodAt(stop: number, instant: number): number {
    const local = instant + this.offsetAt(this.timetable.stops[stop].timezone, instant);
    const date = Math.floor(local / DAY);
    const time = local - date * DAY;
    const span = date * (this.edges.length + 1) + lowerBound(this.edges, 0, this.edges.length, time + 1);
    return this.periodOfSpan.get(span) ?? getOrCreate(this.periodOfSpan, span, () => this.findPeriod(date, time));
  }

  /** A rule that names no group, as -1, holds at any time. */
  holds(group: number, period: number): boolean {
    return group < 0 || this.periods[period].includes(group);
  }

  private offsetAt(zone: string, instant: number): number {
    const step = Math.floor(instant / OFFSET_STEP);
    return (
      this.offsets.get(zone)?.get(step) ??
      getOrCreate(
        getOrCreate(this.offsets, zone, () => new Map<number, number>()),
        step,
        () => 60 * IANAZone.create(zone).offset(1000 * instant),
      )
    );
  }

  private findPeriod(date: number, time: number): number {
    const { services } = this.timetable;
    const holding = [...this.groups.keys()].filter((group) =>
      this.groups[group].frames.some(
        ({ start, end, service }) =>
          start <= time && time < end && runsOn(services[this.feed.firstService + service], date),
      ),
    );
    const known = this.periods.findIndex((groups) => groups.join() === holding.join());
    return known >= 0 ? known : this.periods.push(holding) - 1;
  }
}
