import type { z } from '@hono/zod-openapi';
import type { Fare, FareProduct, Ticket } from '../../planner/types.js';
import * as motis from './schemas.js';

type MotisTransfer = z.infer<typeof motis.FareTransfer>;
type MotisLeg = z.infer<typeof motis.Leg>;

function renderProduct({
  name,
  amount,
  currency,
  riderCategory,
  medium,
}: FareProduct): z.infer<typeof motis.FareProduct> {
  return {
    name,
    amount,
    currency,
    riderCategory: riderCategory && {
      riderCategoryName: riderCategory.name,
      isDefaultFareCategory: riderCategory.isDefault,
    },
    media: medium && {
      fareMediaName: medium.name || undefined,
      fareMediaType: motis.FareMediaType.options[medium.type],
    },
  };
}

/** `positions` gives, for each of the library's legs, the rendered leg that holds it. */
export function withLegsAt(fare: Fare, positions: number[]): Fare {
  const tickets = fare.tickets.map((ticket) => ({
    ...ticket,
    legs: [...new Set(ticket.legs.map((leg) => positions[leg]))],
  }));
  return { ...fare, tickets };
}

/**
 * Adds a ticket to MOTIS's groups, each of which has one rule and one transfer product. Where a run of transfers needs
 * more, it goes on in a group of its own, so that the groups still add up to the fare.
 */
function addTicket(groups: MotisTransfer[], { product, transfer }: Ticket): void {
  const own = [[renderProduct(product)]];
  const group = groups.at(-1);
  if (!transfer || !group) {
    groups.push({ effectiveFareLegProducts: [own] });
    return;
  }
  const transferProducts = transfer.product ? [renderProduct(transfer.product)] : [];
  const paysOwn = transfer.rule === 'A_AB_B';
  if (!group.rule) Object.assign(group, { rule: transfer.rule, transferProducts });
  else if (transfer.product || paysOwn !== (group.rule === 'A_AB_B')) {
    groups.push({ rule: paysOwn ? 'A_AB_B' : 'AB', transferProducts, effectiveFareLegProducts: [own] });
    return;
  }
  group.effectiveFareLegProducts.push(own);
}

/** MOTIS's `fareTransfers` for a fare's tickets, whose indexes it writes into the legs. */
export function renderFareTransfers(tickets: Ticket[], legs: MotisLeg[]): MotisTransfer[] {
  const groups: MotisTransfer[] = [];
  for (const ticket of tickets) {
    addTicket(groups, ticket);
    for (const leg of ticket.legs) {
      legs[leg].fareTransferIndex ??= groups.length - 1;
      legs[leg].effectiveFareLegIndex ??= groups[groups.length - 1].effectiveFareLegProducts.length - 1;
    }
  }
  return groups;
}
