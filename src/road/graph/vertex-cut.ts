import { getOrCreate } from '../../core/arrays.js';
import { NONE } from './graph.js';

const START = 0;
const GOAL = 1;

/** Pipe `p` and pipe `p ^ 1` join the same two points in opposite directions. */
class FlowNetwork {
  private readonly pipesAt: number[][] = [[], []];
  private readonly end: number[] = [];
  private readonly room: number[] = [];

  addPoint(): number {
    return this.pipesAt.push([]) - 1;
  }

  addPipe(from: number, to: number, room: number): void {
    this.pipesAt[from].push(this.end.length);
    this.pipesAt[to].push(this.end.length + 1);
    this.end.push(to, from);
    this.room.push(room, 0);
  }

  /** Sends all that fits from `START` to `GOAL`. Returns by point the pipe by which it is still reached, or `NONE`. */
  saturate(): Int32Array {
    for (;;) {
      const cameBy = this.search();
      if (cameBy[GOAL] === NONE) return cameBy;
      for (let point = GOAL; point !== START; point = this.end[cameBy[point] ^ 1]) {
        this.room[cameBy[point]]--;
        this.room[cameBy[point] ^ 1]++;
      }
    }
  }

  private search(): Int32Array {
    const cameBy = new Int32Array(this.pipesAt.length).fill(NONE);
    const waiting = [START];
    for (let index = 0; index < waiting.length && cameBy[GOAL] === NONE; index++) {
      for (const pipe of this.pipesAt[waiting[index]]) {
        if (this.room[pipe] === 0 || cameBy[this.end[pipe]] !== NONE) continue;
        cameBy[this.end[pipe]] = pipe;
        waiting.push(this.end[pipe]);
      }
    }
    return cameBy;
  }
}

/**
 * The fewest nodes, sources and sinks included, that every path from a source to a sink must meet. Of all such sets it
 * is the one nearest the sinks, because the flow is sent backward.
 */
export function minimumVertexCut(
  arcs: Iterable<readonly [tail: number, head: number]>,
  sources: Iterable<number>,
  sinks: Iterable<number>,
): number[] {
  const flow = new FlowNetwork();
  const inlets = new Map<number, number>();
  // A node is a pipe for one unit, from its inlet to the point after it.
  const inletOf = (node: number): number =>
    getOrCreate(inlets, node, () => {
      const inlet = flow.addPoint();
      flow.addPipe(inlet, flow.addPoint(), 1);
      return inlet;
    });
  for (const sink of sinks) flow.addPipe(START, inletOf(sink), Infinity);
  for (const [tail, head] of arcs) flow.addPipe(inletOf(head) + 1, inletOf(tail), Infinity);
  for (const source of sources) flow.addPipe(inletOf(source) + 1, GOAL, Infinity);
  const cameBy = flow.saturate();
  return [...inlets].filter(([, inlet]) => cameBy[inlet] !== NONE && cameBy[inlet + 1] === NONE).map(([node]) => node);
}
