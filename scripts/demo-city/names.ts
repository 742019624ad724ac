import { Random } from '../../src/core/random.js';

const WORDS = `Alder Amber Anchor Apple Aspen Badger Barley Birch Bramble Bréval Candle Cedar Chalk Cherry Clover Cobble
Compass Copper Curlew Damson Dove Elder Falcon Fennel Fern Finch Flax Foxglove Gannet Garnet Hazel Heather Heron Holly
Honey Ivy Juniper Kestrel Lapwing Lark Laurel Linden Lindström Mallow Maple Marigold Mulberry Muñoz Myrtle Nutmeg Otter
Pebble Plover Poppy Primrose Puffin Quince Raven Rowan Saffron Sorrel Sparrow Swift Tansy Teal Thistle Walnut Wren
Yarrow Zoë`.split(/\s+/);

/** Gives out names such as "Heron Green", each once, and in the same order for the same seed. */
export function nameMaker(seed: number, endings: string[]): () => string {
  const random = new Random(seed);
  const unused = WORDS.flatMap((word) => endings.map((ending) => `${word} ${ending}`));
  return () => unused.splice(random.below(unused.length), 1)[0];
}
