import { get } from '../api.js';
import { announce, type Child, h, tinted } from '../dom.js';
import type { When } from '../form/when-fields.js';
import { duration } from '../format.js';
import type { End } from '../places.js';
import { clock, dayName } from '../time.js';
import { dateNote, heading, note, sampleDateButton, shareButton } from './parts.js';
import type { Scene } from './view.js';

interface Isochrone {
  properties: { seconds: number };
  /** Polygons, each of rings, each of longitudes and latitudes. */
  geometry: { coordinates: number[][][][] };
}

/** Nearest first. They also differ in lightness, for readers who do not see the hues. */
const COLORS = ['#3b2a8f', '#1b7fb8', '#35b58a', '#d9c927'];
const KILOMETRES_PER_DEGREE = 111.195;

function ringArea(ring: number[][]): number {
  const twice = ring.reduce((sum, [lon, lat], index) => {
    const [nextLon, nextLat] = ring[(index + 1) % ring.length];
    return sum + (nextLon - lon) * (nextLat + lat - 2 * ring[0][1]);
  }, 0);
  return (Math.abs(twice) / 2) * KILOMETRES_PER_DEGREE ** 2 * Math.cos((ring[0][1] * Math.PI) / 180);
}

/** Square kilometres. A polygon's rings after the first are holes. */
function areaOf({ geometry }: Isochrone): number {
  const signed = geometry.coordinates.flatMap((rings) => rings.map((ring, index) => (index ? -1 : 1) * ringArea(ring)));
  return signed.reduce((sum, area) => sum + area, 0);
}

function ringsOf(isochrone: Isochrone | undefined): L.LatLng[][] {
  return isochrone?.geometry.coordinates.flat().map((ring) => ring.map(([lon, lat]) => L.latLng(lat, lon))) ?? [];
}

export async function showReach(scene: Scene, place: End, when: When): Promise<Child> {
  const { form, map, signal, overview } = scene;
  const { arriveBy, instant, date, time } = when;
  const query = { one: place.value, time: instant, arriveBy: `${arriveBy}`, cutoffs: form.options.value('cutoffs') };
  const { features } = await get<{ features: Isochrone[] }>(
    'api/v1/isochrone',
    { ...query, ...form.options.travel(), maxTravelTime: undefined },
    signal,
  );
  const bands = features.toReversed();
  // Filled by the even-odd rule, so the nearer area cuts itself out of each band.
  const shapes = bands.map((band, index) => {
    const style = { color: COLORS[index], weight: 1, fillOpacity: 0.45, interactive: false, className: 'band' };
    return L.polygon([...ringsOf(band), ...ringsOf(bands[index - 1])], style);
  });
  map.showAnswer(shapes.reverse(), [place]);
  announce('The areas are drawn on the map.');

  const row = (band: Isochrone, index: number): HTMLElement =>
    h(
      'li',
      {},
      tinted(COLORS[index], h('i')),
      h('b', {}, `Within ${duration(band.properties.seconds)}`),
      `${areaOf(band).toLocaleString(undefined, { maximumFractionDigits: 1 })} km²`,
    );
  const hasService = overview.timetable?.feeds.some(({ firstDate, lastDate }) => firstDate <= date && date <= lastDate);
  const moment = clock(instant, place.tz);
  return [
    heading(dayName(date), shareButton({ when: arriveBy ? 'arrive' : 'depart', date, time })),
    dateNote(overview.timetable, date),
    !hasService &&
      note('warning', h('p', {}, 'This date is outside the service period.'), sampleDateButton(scene, date)),
    h('ul', 'card bands', bands.map(row)),
    h(
      'p',
      'footnote',
      arriveBy ? `Where you can start and reach ${place.name} by ${moment}.` : `Leaving ${place.name} at ${moment}.`,
      ' Waiting and walking count.',
    ),
  ];
}
