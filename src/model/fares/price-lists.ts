import type { FarePrice, FaresV2, Named } from '../../gtfs/fares.js';
import type { FareProduct } from './tariff.js';

/** Who pays and how, by the ids or names of Fares v2. A feed that has no such id or name charges its usual fares. */
export interface Payer {
  riderCategory?: string;
  fareMedium?: string;
}

/** What each of a feed's products costs one payer, if they can buy it. */
export type PriceList = (FareProduct | undefined)[];

/** Paper tickets and bank cards, as values of `fare_media_type`. */
const OPEN_TO_ALL = [1, 3];

/** The records with this id or name. */
export function findNamed(records: Named[], text: string | undefined): number[] {
  const wanted = text?.toLowerCase();
  return records.flatMap(({ id, name }, index) => (id === text || name.toLowerCase() === wanted ? [index] : []));
}

/**
 * The media of a rider who names none. Feeds without rider categories publish concessions as media, such as a youth
 * card. Those are told apart by selling no product that is also sold on a medium which is open to all.
 */
function usualMedia({ media, products, riderCategories }: FaresV2): number[] {
  const ordinary = products.filter(({ prices }) =>
    prices.some(({ medium }) => medium >= 0 && OPEN_TO_ALL.includes(media[medium].type)),
  );
  const sellsOrdinary = (medium: number): boolean =>
    ordinary.some(({ prices }) => prices.some((price) => price.medium === medium));
  return [...media.keys()].filter(
    (medium) => riderCategories.length > 0 || ordinary.length === 0 || sellsOrdinary(medium),
  );
}

function describe({ riderCategories, media }: FaresV2, id: string, price: FarePrice): FareProduct {
  const product: FareProduct = { id, name: price.name || id, amount: price.amount, currency: price.currency };
  if (price.riderCategory >= 0) product.riderCategory = Object.freeze({ ...riderCategories[price.riderCategory] });
  if (price.medium >= 0) product.medium = Object.freeze({ ...media[price.medium] });
  return Object.freeze(product);
}

/** The payer's prices: one list for each medium that differs, because a transfer needs both legs on the same one. */
export function priceListsFor(fares: FaresV2, payer: Payer): PriceList[] {
  const { riderCategories, products } = fares;
  const chosenMedia = findNamed(fares.media, payer.fareMedium);
  const media = chosenMedia.length > 0 ? chosenMedia : usualMedia(fares);
  const categories = findNamed(riderCategories, payer.riderCategory);
  // Anyone may pay the default fare. Where the feed marks none, its first category stands in.
  const hasDefault = riderCategories.some((category) => category.isDefault);
  const isEligible = (category: number): boolean =>
    category < 0 ||
    categories.includes(category) ||
    (hasDefault ? riderCategories[category].isDefault : category === 0);

  const listFor = (usable: number[]): PriceList =>
    products.map(({ id, prices }) => {
      const [cheapest] = prices
        .filter(({ riderCategory, medium }) => isEligible(riderCategory) && (medium < 0 || usable.includes(medium)))
        .sort((a, b) => a.amount - b.amount);
      return cheapest && describe(fares, id, cheapest);
    });
  if (media.length === 0 || fares.transferRules.length === 0) return [listFor(media)];
  const lists = media.map((medium) => listFor([medium]));
  const terms = lists.map((list) => list.map((product) => product && `${product.amount}${product.currency}`).join());
  return lists.filter((_, index) => terms.indexOf(terms[index]) === index);
}
