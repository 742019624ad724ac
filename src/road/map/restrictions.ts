import { getOrCreate, membersOf } from '../../core/arrays.js';
import { NONE } from '../graph/graph.js';
import type { Member, Tags } from '../input/osm.js';
import type { Edges } from './edges.js';
import type { Extract } from './extract.js';
import { edgeOf, otherSide } from './network.js';
import { CAR_KEYS } from './profiles.js';

/** In centimetres. A car drives at least this far from a restriction before it turns round at a junction. */
const U_TURN_DISTANCE = 150_00;
/** Stops the search along the `via` ways of a tangled relation. */
const MAX_VIA_STEPS = 500;

/** A turn restriction for cars, in OSM ids. It goes either by a node or by ways. */
export interface Restriction {
  /** True if the turn is the only one allowed, false if it is forbidden. */
  only: boolean;
  from: number[];
  viaNode: number | undefined;
  viaWays: number[];
  to: number[];
}

export function parseRestriction(members: Member[], tags: Tags): Restriction | undefined {
  const [type, vehicle] = (tags.get('type') ?? '').split(':');
  if (type !== 'restriction' || (vehicle !== undefined && !CAR_KEYS.includes(vehicle))) return undefined;
  const exceptions = tags.get('except')?.split(/\s*;\s*/);
  if (exceptions?.some((exception) => CAR_KEYS.includes(exception))) return undefined;
  const value = CAR_KEYS.map((key) => tags.get(`restriction:${key}`)).find(Boolean) ?? tags.get('restriction') ?? '';
  if (!/^(no|only)_/.test(value) || value.endsWith('_on_red')) return undefined;
  const ids = (role: string, kind: string): number[] =>
    members.filter((member) => member.role === role && member.type === kind).map((member) => member.id);
  return {
    only: value.startsWith('only_'),
    from: ids('from', 'way'),
    viaNode: ids('via', 'node')[0],
    viaWays: ids('via', 'way'),
    to: ids('to', 'way'),
  };
}

/** Turns restrictions into *bans*: sequences of sides that a car may not drive one after the other. */
export class BanFinder {
  private readonly sidesOfWay = new Map<number, number[]>();

  constructor(
    private readonly extract: Extract,
    private readonly edges: Edges,
  ) {
    for (let side = 0; side < edges.sideTime.length; side++) {
      if (edges.sideTime[side] !== NONE) getOrCreate(this.sidesOfWay, this.wayOf(side), () => []).push(side);
    }
  }

  /** Empty if the restriction's members are missing, closed to cars, or do not meet. */
  bansOf(restriction: Restriction): number[][] {
    const bans: number[][] = [];
    for (const approach of this.approaches(restriction)) {
      const last = approach[approach.length - 1];
      // A turn from a way onto itself is a U-turn, unless it is the only way on.
      const isNamed = (side: number): boolean =>
        restriction.to.includes(this.wayOf(side)) &&
        (restriction.only || this.wayOf(side) !== this.wayOf(last) || side === otherSide(last));
      const named = this.exitsAfter(last).filter(isNamed);
      if (!restriction.only) for (const side of named) bans.push([...approach, side]);
      else if (named.length > 0) {
        for (let length = 1; length <= approach.length; length++) {
          const allowed = length < approach.length ? [approach[length]] : named;
          for (const side of this.exitsAfter(approach[length - 1])) {
            if (!allowed.includes(side)) bans.push([...approach.slice(0, length), side]);
          }
        }
      }
    }
    return bans;
  }

  /**
   * Without these, a car would get round each ban by driving a few metres on and turning in the road. They reach to
   * the first dead end, or the first true junction that is far enough. Past that, turning round never pays.
   */
  uTurnBansNear(bans: number[][]): number[][] {
    const isTwoWay = (side: number): boolean => this.edges.sideTime[otherSide(side)] !== NONE;
    /** By side: the least distance from a ban to its end. */
    const driven = new Map<number, number>();
    const waiting = bans.flatMap((ban) => ban.slice(0, -1)).map((side) => ({ side, length: 0 }));
    for (const { side, length } of waiting) {
      for (const next of this.exitsAfter(side)) {
        const total = Math.min(length + this.edges.edgeLength[edgeOf(next)], U_TURN_DISTANCE);
        const mayTurn = total === U_TURN_DISTANCE && isTwoWay(next) && this.exitsAfter(next).length > 2;
        if (mayTurn || total >= (driven.get(next) ?? Infinity)) continue;
        driven.set(next, total);
        waiting.push({ side: next, length: total });
      }
    }
    return [...driven.keys()]
      .filter((side) => isTwoWay(side) && this.exitsAfter(side).length > 1)
      .map((side) => [side, otherSide(side)]);
  }

  /** The sequences of sides from a `from` way up to where the turn is made. */
  private approaches({ from, viaNode, viaWays }: Restriction): number[][] {
    const starts = from.flatMap((way) => this.sidesOfWay.get(way) ?? []);
    if (viaWays.length === 0) {
      const { ids } = this.extract.nodes;
      return starts.filter((side) => ids[this.edges.junctionNode[this.endOf(side)]] === viaNode).map((side) => [side]);
    }
    const sequences = starts.map((side) => [side]);
    for (let index = 0; index < Math.min(sequences.length, starts.length + MAX_VIA_STEPS); index++) {
      const sequence = sequences[index];
      for (const side of this.exitsAfter(sequence[sequence.length - 1])) {
        const isNew = sequence.every((earlier) => edgeOf(earlier) !== edgeOf(side));
        if (isNew && viaWays.includes(this.wayOf(side))) sequences.push([...sequence, side]);
      }
    }
    return sequences.filter((sequence) => viaWays.every((way) => sequence.some((side) => this.wayOf(side) === way)));
  }

  private wayOf(side: number): number {
    return this.extract.ways[this.edges.edgeWay[edgeOf(side)]].id;
  }

  private endOf(side: number): number {
    return this.edges.sideJunction[otherSide(side)];
  }

  private exitsAfter(side: number): number[] {
    return [...membersOf(this.edges.exits, this.endOf(side))];
  }
}
