import { IntList, sharedArray } from '../../core/arrays.js';
import { HubhopError } from '../../core/errors.js';
import { counted } from '../../core/text.js';
import { buildGraph, type Graph, MAX_WEIGHT, type Positions } from '../graph/graph.js';
import { badFile, textChunks } from './files.js';

const MAX_NODES = 30_000_000;
const MAX_LINE_LENGTH = 1 << 20;

export interface DimacsGraph {
  graph: Graph;
  weights: Int32Array;
  /** The file's id of node 0. The format says 1, but some files count from 0. */
  firstId: number;
}

/** Calls `read` with the fields of each line that is not blank or a comment. It returns false for a wrong line. */
async function eachRecord(path: string, expected: string, read: (fields: string[]) => boolean): Promise<void> {
  let lineNumber = 0;
  const readLine = (line: string, problem: string): void => {
    lineNumber++;
    const text = line.trim();
    if (text === '' || text[0] === 'c' || read(text.split(/\s+/))) return;
    throw badFile(path, `${problem}: line ${lineNumber} is "${text.slice(0, 60)}", not ${expected}`);
  };
  let rest = '';
  for await (const text of textChunks(path, false)) {
    const lines = (rest + text).split(/\r?\n|\r(?=[^\n])/);
    rest = lines.pop() ?? '';
    for (const line of lines) readLine(line, 'is not valid DIMACS');
    if (rest.length > MAX_LINE_LENGTH) throw badFile(path, `is not valid DIMACS: line ${lineNumber + 1} has no end`);
  }
  readLine(rest, 'is truncated');
}

function isWhole(text: string): boolean {
  return /^\d+$/.test(text);
}

function checkSize(path: string, nodeCount: number): void {
  if (nodeCount <= MAX_NODES) return;
  throw new HubhopError('limit', `${path} numbers its nodes past the limit of ${counted(MAX_NODES, 'node')}.`);
}

/** Reads a `.gr` file of the 9th DIMACS challenge. Its `p` line may be missing. */
export async function readDimacsGraph(path: string): Promise<DimacsGraph> {
  const [tails, heads, weights] = [new IntList(), new IntList(), new IntList()];
  let declared = undefined as { nodes: number; arcs: number } | undefined;
  let firstId = 1;
  let lastId = 0;
  await eachRecord(path, `"a FROM TO WEIGHT" with whole numbers from 0 to ${MAX_WEIGHT}`, (fields) => {
    if (fields.length !== 4 || !isWhole(fields[2]) || !isWhole(fields[3])) return false;
    if (fields[0] === 'p' && fields[1] === 'sp' && !declared) {
      declared = { nodes: Number(fields[2]), arcs: Number(fields[3]) };
      checkSize(path, declared.nodes);
      return true;
    }
    if (fields[0] !== 'a' || !isWhole(fields[1]) || Number(fields[3]) > MAX_WEIGHT) return false;
    const [tail, head] = [Number(fields[1]), Number(fields[2])];
    firstId = Math.min(firstId, tail, head);
    lastId = Math.max(lastId, tail, head);
    checkSize(path, lastId);
    tails.push(tail);
    heads.push(head);
    weights.push(Number(fields[3]));
    return true;
  });
  if (declared && declared.arcs !== tails.length) {
    const problem = tails.length < declared.arcs ? 'is truncated' : 'is not valid DIMACS';
    throw badFile(path, `${problem}: it declares ${counted(declared.arcs, 'arc')} and holds ${tails.length}`);
  }
  if (tails.length === 0) throw badFile(path, 'holds no arcs');
  const nodeCount = declared?.nodes ?? lastId - firstId + 1;
  if (lastId - firstId >= nodeCount) {
    throw badFile(path, `is not valid DIMACS: it declares ${counted(nodeCount, 'node')} and uses the id ${lastId}`);
  }
  const toNodes = (ids: IntList): Int32Array => ids.view().map((id) => id - firstId);
  return { graph: buildGraph(nodeCount, toNodes(tails), toNodes(heads)), weights: weights.toShared(), firstId };
}

/** Reads a `.co` file, which must place every node of the graph. */
export async function readDimacsCoordinates(path: string, { graph, firstId }: DimacsGraph): Promise<Positions> {
  const x = sharedArray(Float64Array, graph.nodeCount).fill(Number.NaN);
  const y = sharedArray(Float64Array, graph.nodeCount);
  await eachRecord(path, `"v ID X Y" with an id from ${firstId} to ${graph.nodeCount + firstId - 1}`, (fields) => {
    if (fields[0] === 'p') return fields[1] === 'aux';
    const node = Number(fields[1]) - firstId;
    if (fields[0] !== 'v' || fields.length !== 4 || !(node in x)) return false;
    x[node] = Number(fields[2]);
    y[node] = Number(fields[3]);
    return Number.isFinite(x[node]) && Number.isFinite(y[node]);
  });
  const missing = x.findIndex(Number.isNaN);
  if (missing >= 0) throw badFile(path, `is truncated, or is for another graph: node ${missing + firstId} is missing`);
  return { x, y };
}
