import { Random } from '../../src/core/random.js';
import { atNode, type End, type Router } from '../../src/road/graph/graph.js';
import { PAIR } from '../../src/road/transit-nodes/access.js';
import type { TransitLevel } from '../../src/road/transit-nodes/level.js';
import { LOCAL, type TransitRouter } from '../../src/road/transit-nodes/router.js';
import { figure, race } from '../harness.js';

export interface Pair {
  source: number;
  target: number;
  from: End[];
  to: End[];
}

export function pairOf(source: number, target: number): Pair {
  return { source, target, from: atNode(source), to: atNode(target) };
}

export function randomPairs(nodeCount: number, count: number): Pair[] {
  const random = new Random(1);
  return Array.from({ length: count }, () => pairOf(random.below(nodeCount), random.below(nodeCount)));
}

/** Microseconds for each distance query. */
export function costTime(router: Router, pairs: Pair[]): number {
  return race(pairs, { only: ({ from, to }) => router.cost(from, to) }).only;
}

/** The share of the pairs that the tables answer, and the microseconds that each of those takes. */
export function nonLocal(router: TransitRouter, pairs: Pair[]): { share: number; micros: number } {
  const far = pairs.filter(({ source, target }) => router.lookUp(source, target) !== LOCAL);
  const { lookUp } = race(far, { lookUp: ({ source, target }) => router.lookUp(source, target) }, 5);
  return { share: far.length / pairs.length, micros: lookUp };
}

/** Stops the benchmark if a method's answers are not the reference's. */
export function checkAnswers(reference: Router, routers: Record<string, Router>, pairs: Pair[]): void {
  for (const { from, to } of pairs) {
    const expected = reference.cost(from, to);
    for (const [name, router] of Object.entries(routers)) {
      if (router.cost(from, to) !== expected)
        throw new Error(`${name} is wrong from ${from[0].node} to ${to[0].node}.`);
    }
  }
}

export function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce((sum: number, child) => sum + bytesIn(child), 0);
}

/** The mean over nodes and both directions. */
export function accessNodesPerNode({ forward, backward }: TransitLevel): number {
  return (forward.values.length + backward.values.length) / PAIR / 2 / (forward.first.length - 1);
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** Prints a Markdown table whose columns are the keys of its rows. */
export function printTable(title: string, rows: Record<string, string | number>[]): void {
  const columns = Object.keys(rows[0]);
  const cells = rows.map((row) => Object.values(row).map((cell) => (typeof cell === 'number' ? figure(cell) : cell)));
  const lines = [columns, columns.map(() => '---'), ...cells].map((line) => `| ${line.join(' | ')} |`);
  console.log(`\n## ${title}\n\n${lines.join('\n')}`);
}
