import { MinHeap } from '../../src/core/heap.js';

const MOVES = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => [dx, dy])).filter(([dx, dy]) => dx || dy);

/** The length of one move, or NaN if it is not allowed. */
function moveLength({ width, height, isFree }, x, y, dx, dy, hasDiagonals) {
  if (x + dx < 0 || x + dx >= width || y + dy < 0 || y + dy >= height) return Number.NaN;
  const tile = y * width + x;
  if (!isFree[tile + dx + dy * width] || !isFree[tile + dx] || !isFree[tile + dy * width]) return Number.NaN;
  if (dx === 0 || dy === 0) return 1;
  return hasDiagonals ? Math.SQRT2 : Number.NaN;
}

/** A* on the tiles themselves, with the octile or Manhattan estimate. It shares only the heap with the engine. */
export function plainGridSearch(plan, hasDiagonals) {
  const { width, isFree } = plan;
  const lengths = new Float64Array(isFree.length);
  const seenIn = new Int32Array(isFree.length);
  const doneIn = new Int32Array(isFree.length);
  const queue = new MinHeap();
  const saving = hasDiagonals ? 2 - Math.SQRT2 : 0;
  let search = 0;
  return (from, to) => {
    const offer = (x, y, length) => {
      const tile = y * width + x;
      if (Number.isNaN(length) || (seenIn[tile] === search && lengths[tile] <= length)) return;
      seenIn[tile] = search;
      lengths[tile] = length;
      const across = Math.abs(x - to.x);
      const down = Math.abs(y - to.y);
      // The small factor breaks ties toward the goal.
      queue.push(tile, length + (across + down - saving * Math.min(across, down)) * (1 + 1e-9));
    };
    search++;
    queue.clear();
    if (isFree[from.y * width + from.x]) offer(from.x, from.y, 0);
    while (queue.size > 0) {
      const tile = queue.pop();
      if (tile === to.y * width + to.x) return lengths[tile];
      if (doneIn[tile] === search) continue;
      doneIn[tile] = search;
      const x = tile % width;
      const y = (tile - x) / width;
      for (const move of MOVES)
        offer(x + move[0], y + move[1], lengths[tile] + moveLength(plan, x, y, move[0], move[1], hasDiagonals));
    }
    return Infinity;
  };
}

/** The length of a path that is followed tile by tile: Infinity if there is none, and NaN if it breaks a rule. */
export function walkedLength(plan, hasDiagonals, path, from, to) {
  if (!path) return Infinity;
  if (JSON.stringify([path[0], path.at(-1)]) !== JSON.stringify([from, to])) return Number.NaN;
  return path.slice(1).reduce((sum, next, index) => {
    const { x, y } = path[index];
    const isOneMove = Math.max(Math.abs(next.x - x), Math.abs(next.y - y)) === 1;
    return sum + (isOneMove ? moveLength(plan, x, y, next.x - x, next.y - y, hasDiagonals) : Number.NaN);
  }, 0);
}
