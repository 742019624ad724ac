import { get, Latest, messageOf } from '../api.js';
import { byId, fill, h } from '../dom.js';
import { counted } from '../format.js';
import { amendLink } from '../link.js';
import type { Bounds, Point } from '../types.js';
import { addPane, latLng, latLngBounds, viewCorners } from './geometry.js';

interface Hub extends Point {
  name: string;
  nodes: number;
}

interface Grid {
  hasTables: boolean;
  size: number;
  cells: Bounds[];
  hubCount: number;
  nodeCount: number;
  hubs: Hub[];
}

/** As in the legend's style rules. */
const [CELL_COLOR, HUB_COLOR, NODE_COLOR] = ['#5b3cc4', '#27313f', '#f08c00'];

/** The cells, hubs and transit nodes that a day's tables are built on, with their switch and legend. */
export class GridLayer {
  /** Those that are drawn, named with what they hold. */
  hubs: (Point & { name: string })[] = [];
  private isOn = false;
  private date = '';
  private readonly group = L.layerGroup();
  private readonly requests = new Latest();
  private readonly renderer: L.Canvas;
  private readonly toggle = byId('toggle-grid');
  private readonly legend = byId('grid-legend');

  constructor(private readonly map: L.Map) {
    this.renderer = L.canvas({ pane: addPane(map, 'grid', 350), padding: 0.2 });
    this.group.addTo(map);
    map.on('moveend', () => this.load());
    this.toggle.hidden = false;
    this.toggle.addEventListener('click', () => {
      this.show(!this.isOn, this.date);
      amendLink({ grid: this.isOn ? 'on' : undefined });
    });
  }

  show(isOn: boolean, date: string): void {
    if (isOn === this.isOn && date === this.date) return;
    [this.isOn, this.date] = [isOn, date];
    this.toggle.setAttribute('aria-pressed', `${isOn}`);
    this.map.getContainer().classList.toggle('has-grid', isOn);
    this.legend.hidden = !isOn;
    fill(this.legend, 'Loading…');
    this.hubs = [];
    this.group.clearLayers();
    this.load();
  }

  private async load(): Promise<void> {
    const signal = this.requests.next();
    if (!this.isOn) return;
    try {
      this.draw(
        await get<Grid>('api/v1/layers/grid', { ...viewCorners(this.map), time: `${this.date}T12:00` }, signal),
      );
    } catch (error) {
      if (!signal.aborted) fill(this.legend, messageOf(error));
    }
  }

  private draw({ hasTables, size, cells, hubs, hubCount, nodeCount }: Grid): void {
    const { group, renderer } = this;
    group.clearLayers();
    for (const [index, cell] of cells.entries()) {
      const fillOpacity = (Math.floor(index / size) + (index % size)) % 2 === 0 ? 0.08 : 0.02;
      L.rectangle(latLngBounds(cell), { renderer, color: CELL_COLOR, weight: 1.2, fillOpacity }).addTo(group);
    }
    const scale = hubs.length > 1000 ? 0.6 : 1;
    for (const hub of hubs.toReversed()) {
      const radius = scale * (hub.nodes > 0 ? Math.min(10, 3 + 1.4 * Math.sqrt(hub.nodes)) : 3.2);
      const fillColor = hub.nodes > 0 ? NODE_COLOR : HUB_COLOR;
      L.circleMarker(latLng(hub), { renderer, radius, color: '#fff', weight: 1, fillColor, fillOpacity: 1 }).addTo(
        group,
      );
    }
    this.hubs = hubs.map((hub) => ({ ...hub, name: `${hub.name}: a hub with ${counted(hub.nodes, 'transit node')}` }));
    const entry = (key: string, title: string, text: string): HTMLElement =>
      h('p', 'entry', h('i', key), h('span', {}, h('b', {}, title), h('small', {}, text)));
    fill(
      this.legend,
      entry('cell', `${size} × ${size} cells`, 'each with about as many stops'),
      entry('hub', counted(hubCount, 'hub'), 'where lines meet, part or end'),
      entry('node', counted(nodeCount, 'transit node'), "a line's first hub in a new cell"),
      !hasTables && h('p', 'muted', 'This day has no tables. A build would use this grid.'),
    );
  }
}
