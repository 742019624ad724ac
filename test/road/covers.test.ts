import fc from 'fast-check';
import { expect, test } from 'vitest';
import { kdClusters, refineClusters } from '../../src/road/graph/clusters.js';
import { greedyHittingSet, greedyPacking, SetFamily } from '../../src/road/graph/set-family.js';
import { minimumVertexCut } from '../../src/road/graph/vertex-cut.js';

const SIZE = 8;
const element = fc.nat(SIZE - 1);
const subsets = Array.from({ length: 1 << SIZE }, (_, bits) =>
  [...Array(SIZE).keys()].filter((own) => bits & (1 << own)),
);
const smallest = (isEnough) => Math.min(...subsets.filter(isEnough).map((subset) => subset.length));

test('the vertex cut separates, and no smaller set does', () => {
  const ends = fc.uniqueArray(element, { maxLength: 4 });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(element, element), { maxLength: 20, size: 'max' }),
      ends,
      ends,
      (arcs, sources, sinks) => {
        const separates = (cut) => {
          const reached = new Set(sources.filter((node) => !cut.includes(node)));
          for (const node of reached)
            for (const [tail, head] of arcs) if (tail === node && !cut.includes(head)) reached.add(head);
          return !sinks.some((node) => reached.has(node));
        };
        const cut = minimumVertexCut(arcs, sources, sinks);
        expect([separates(cut), cut.length]).toEqual([true, smallest(separates)]);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test('the best hitting set lies between the packing and the greedy one, which has no needless element', () => {
  fc.assert(
    fc.property(fc.array(fc.uniqueArray(element, { minLength: 1, maxLength: 4 }), { maxLength: 14 }), (sets) => {
      const family = new SetFamily(SIZE);
      for (const set of sets) {
        family.elements.append(set);
        family.endSet();
      }
      const hitsAll = (chosen) => sets.every((set) => set.some((own) => chosen.includes(own)));
      const greedy = greedyHittingSet(family, (own) => own / SIZE);
      const packed = greedyPacking(family);
      const elements = packed.flatMap((set) => sets[set]);
      expect(hitsAll(greedy)).toBe(true);
      expect(greedy.filter((own) => hitsAll(greedy.filter((other) => other !== own)))).toEqual([]);
      expect(new Set(elements).size).toBe(elements.length);
      expect(hitsAll(elements)).toBe(true);
      expect(packed.length).toBeLessThanOrEqual(smallest(hitsAll));
    }),
    { seed: 2, numRuns: 300 },
  );
});

test('k-d clusters are equally large, and k-means moves a node to the nearer centre', () => {
  const positions = { x: Float64Array.of(0, 1, 2, 3, 20, 21), y: new Float64Array(6) };
  const boxes = kdClusters(positions, 2);
  expect([...boxes.cluster]).toEqual([0, 0, 0, 1, 1, 1]);
  expect([...refineClusters(positions, boxes).cluster]).toEqual([0, 0, 0, 0, 1, 1]);
});
