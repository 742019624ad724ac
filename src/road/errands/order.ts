import { HubhopError } from '../../core/errors.js';
import { checkLimit } from '../checks.js';
import type { ErrandQuery } from './types.js';

/** In free order, each subset of the kinds is a layer of the search. */
const MAX_KINDS = 8;

/** By errand: a bit for each errand that must be done before it. */
export function prerequisites({ kinds, order = 'fixed' }: ErrandQuery): number[] {
  if (!Array.isArray(kinds) || kinds.length === 0) {
    throw new HubhopError('bad-request', 'Errands need a list of at least one kind of place.');
  }
  checkLimit(kinds.length, MAX_KINDS, 'errand');
  if (order === 'fixed') return kinds.map((_, errand) => (1 << errand) - 1);
  if (order === 'free') return kinds.map(() => 0);
  if (!Array.isArray(order) || !order.every((pair) => Array.isArray(pair) && pair.length === 2)) {
    throw new HubhopError('bad-request', 'The order must be "fixed", "free" or a list of pairs of kinds.');
  }
  const stranger = order.flat().find((kind) => !kinds.includes(kind));
  if (stranger !== undefined) {
    throw new HubhopError('bad-request', `The order names "${stranger}", which is not among the errands.`);
  }
  const needs = kinds.map((later) =>
    kinds.reduce((bits, earlier, errand) => {
      const comesFirst = order.some(([before, after]) => before === earlier && after === later);
      return comesFirst ? bits | (1 << errand) : bits;
    }, 0),
  );
  let done = 0;
  for (let round = 0; round < kinds.length; round++) {
    for (const [errand, need] of needs.entries()) if ((need & ~done) === 0) done |= 1 << errand;
  }
  if (done === (1 << kinds.length) - 1) return needs;
  throw new HubhopError('bad-request', 'The order goes round in a circle, so no errand can be first.');
}
