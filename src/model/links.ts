import { groupByKey, IntList, sharedArray } from '../core/arrays.js';

/** Timed links between stops or ports. Those that leave `from` begin at `first[from]`, shortest first. */
export interface Links {
  first: Int32Array;
  to: Int32Array;
  seconds: Int32Array;
  /** For a walk, its metres. For a change, the seconds of it that are spent walking. */
  length: Int32Array;
}

export class LinkCollector {
  private readonly from: IntList;
  private readonly to: IntList;
  private readonly seconds: IntList;
  private readonly length: IntList;

  constructor(expectedCount = 64) {
    this.from = new IntList(expectedCount);
    this.to = new IntList(expectedCount);
    this.seconds = new IntList(expectedCount);
    this.length = new IntList(expectedCount);
  }

  add(from: number, to: number, seconds: number, length: number): void {
    this.from.push(from);
    this.to.push(to);
    this.seconds.push(seconds);
    this.length.push(length);
  }

  finish(sourceCount: number): Links {
    const { first, members: order } = groupByKey(this.from.view(), sourceCount);
    const seconds = this.seconds.values;
    for (let source = 0; source < sourceCount; source++) {
      let link = first[source] + 1;
      while (link < first[source + 1] && seconds[order[link - 1]] <= seconds[order[link]]) link++;
      if (link < first[source + 1])
        order.subarray(first[source], first[source + 1]).sort((a, b) => seconds[a] - seconds[b] || a - b);
    }
    const inOrder = ({ values }: IntList): Int32Array => {
      const column = sharedArray(Int32Array, order.length);
      for (let link = 0; link < order.length; link++) column[link] = values[order[link]];
      return column;
    };
    return { first, to: inOrder(this.to), seconds: inOrder(this.seconds), length: inOrder(this.length) };
  }
}

export function reversedLinks({ first, to, seconds, length }: Links): Links {
  const collector = new LinkCollector(to.length);
  for (let from = 0; from < first.length - 1; from++) {
    for (let link = first[from]; link < first[from + 1]; link++)
      collector.add(to[link], from, seconds[link], length[link]);
  }
  return collector.finish(first.length - 1);
}

/** The index of the link, or -1. */
export function findLink(links: Links, from: number, to: number): number {
  for (let link = links.first[from]; link < links.first[from + 1]; link++) if (links.to[link] === to) return link;
  return -1;
}

/** The index of the shortest link from one of `sources` to `to`, or -1. Of equals, the earlier source's. */
export function shortestLink(links: Links, sources: readonly number[], to: number): number {
  let best = -1;
  for (const from of sources) {
    const link = findLink(links, from, to);
    if (link >= 0 && (best < 0 || links.seconds[link] < links.seconds[best])) best = link;
  }
  return best;
}

/** The links that take at most `maxSeconds`. */
export function shortLinks({ first, to, seconds, length }: Links, maxSeconds: number): Links {
  const collector = new LinkCollector(to.length);
  for (let from = 0; from < first.length - 1; from++) {
    for (let link = first[from]; link < first[from + 1] && seconds[link] <= maxSeconds; link++)
      collector.add(from, to[link], seconds[link], length[link]);
  }
  return collector.finish(first.length - 1);
}
