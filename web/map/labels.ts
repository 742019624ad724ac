import { all, h } from '../dom.js';
import type { Point } from '../types.js';
import { addPane, latLng } from './geometry.js';

/** The map has room for one stop's name in this many square pixels. */
const PIXELS_PER_NAME = 20_000;
/** Rough sizes in pixels, which spare measuring each label. */
const [LETTER_WIDTH, PADDING, HEIGHT, PIN_RADIUS] = [7, 8, 22, 12];
/** Between a point and its label, by the label's class, as in the style rules. */
const GAPS = { plain: 7, strong: 16 };
const SIDES = { right: [1, 0], left: [-1, 0], above: [0, -1], below: [0, 1] };

export interface Label extends Point {
  name: string;
  /** Drawn on the point, in place of the name beside it. */
  badge?: HTMLElement;
}

/** Writes as many names on the map as fit without overlap, those of the answer first. */
export class Labels {
  /** The line of the answer, which labels avoid. */
  course: L.LatLng[] = [];
  private readonly group = L.layerGroup();
  private readonly pane: string;
  private readonly lists: Record<'answer' | 'stops' | 'pins', Label[]> = { answer: [], stops: [], pins: [] };

  constructor(private readonly map: L.Map) {
    this.pane = addPane(map, 'labels', 500);
    this.group.addTo(map);
    map.on('zoomend', () => this.draw());
  }

  /** Most important first. Pins are only kept clear. */
  set(list: 'answer' | 'stops' | 'pins', labels: Label[]): void {
    this.lists[list] = labels;
    this.draw();
  }

  private draw(): void {
    const { map, lists } = this;
    this.group.clearLayers();
    const taken = lists.pins.map((pin) => {
      const { x, y } = map.latLngToContainerPoint(latLng(pin));
      return L.bounds([x - PIN_RADIUS, y - PIN_RADIUS], [x + PIN_RADIUS, y + PIN_RADIUS]);
    });
    const frame = map.getContainer().getBoundingClientRect();
    for (const tool of all('.map-tools, .leaflet-control')) {
      const { left, top, right, bottom } = tool.getBoundingClientRect();
      taken.push(L.bounds([left - frame.x, top - frame.y], [right - frame.x, bottom - frame.y]));
    }
    const course = this.course.map((point) => map.latLngToContainerPoint(point));
    for (const label of lists.answer) this.place(label, label.badge ? 'plain' : 'strong', taken, course);
    const named = new Set(lists.answer.map(({ name }) => name));
    const size = map.getSize();
    let room = (size.x * size.y) / PIXELS_PER_NAME / (named.size > 0 ? 2 : 1);
    for (const stop of lists.stops)
      if (room > 0 && !named.has(stop.name) && this.place(stop, 'plain', taken, course)) room--;
  }

  /** Puts a label on the first free side of its point, and says whether there was one. Only the answer's may cover its line. */
  private place(label: Label, kind: keyof typeof GAPS, taken: L.Bounds[], course: L.Point[]): boolean {
    const { map, lists } = this;
    const view = L.bounds([0, 0], map.getSize());
    const point = map.latLngToContainerPoint(latLng(label));
    if (!view.contains(point)) return false;
    const half = L.point((LETTER_WIDTH * label.name.length) / 2 + (label.badge ? 2 : 1) * PADDING, HEIGHT / 2);
    const free = Object.entries(label.badge ? { centre: [0, 0] } : SIDES)
      .map(([side, [east, south]]) => {
        const centre = point.add([east * (half.x + GAPS[kind]), south * (half.y + GAPS[kind])]);
        return { side, box: L.bounds(centre.subtract(half), centre.add(half)) };
      })
      .filter(({ box }) => view.contains(box) && !taken.some((other) => other.intersects(box)));
    const isClear = (box: L.Bounds): boolean =>
      course.every((end, index) => index === 0 || !L.LineUtil.clipSegment(course[index - 1], end, box));
    const chosen = free.find(({ box }) => isClear(box)) ?? (lists.answer.includes(label) ? free[0] : undefined);
    if (!chosen) return false;
    taken.push(chosen.box);
    const attributes = { class: `map-label ${kind} ${chosen.side}`, 'aria-hidden': 'true' };
    const icon = L.divIcon({ html: h('div', attributes, label.badge ?? label.name), className: '', iconSize: [0, 0] });
    L.marker(latLng(label), { icon, pane: this.pane, interactive: false, keyboard: false }).addTo(this.group);
    return true;
  }
}
