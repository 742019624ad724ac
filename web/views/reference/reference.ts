import { get } from '../../api.js';
import { type Child, h } from '../../dom.js';
import { SAMPLE_TIME } from '../../form/when-fields.js';
import type { Overview } from '../../types.js';
import { type Examples, type Operation, operationCard } from './operation.js';
import { type Schema, SchemaTree } from './schema.js';

interface Description {
  info: { title: string; version: string; description?: string };
  paths: Record<string, Record<string, Omit<Operation, 'method' | 'path'>>>;
  components?: { schemas?: Record<string, Schema> };
}

function examplesFor({ timetable, bounds }: Overview): Examples {
  const [from, to] = timetable?.example ?? [];
  return {
    ...(bounds && { min: `${bounds.south},${bounds.west}`, max: `${bounds.north},${bounds.east}` }),
    ...(timetable && { time: `${timetable.sampleDate}T${SAMPLE_TIME}` }),
    ...(from && {
      fromPlace: from.id,
      toPlace: to.id,
      from: from.id,
      to: to.id,
      one: from.id,
      stopId: from.id,
      text: from.name,
      place: `${from.lat},${from.lon}`,
      coordinates: `${from.lon},${from.lat};${to.lon},${to.lat}`,
    }),
  };
}

/** The nearest service takes one coordinate, and the other road services two. */
function suited(examples: Examples, { path }: Operation): Examples {
  return path.startsWith('/nearest/') ? { ...examples, coordinates: examples.coordinates?.split(';')[0] } : examples;
}

/** The API's own description, by tag. */
export async function reference(overview: Overview): Promise<Child> {
  const { info, paths, components } = await get<Description>('openapi.json');
  const tree = new SchemaTree(components?.schemas ?? {});
  const examples = examplesFor(overview);
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ ...operation, method, path })),
  );
  const tagOf = ({ tags }: Operation): string => tags?.[0] ?? 'other';
  const section = (tag: string): HTMLElement => {
    const tagged = operations.filter((operation) => tagOf(operation) === tag);
    return h(
      'section',
      {},
      h('h2', {}, tag),
      tagged.map((operation) => operationCard(operation, tree, suited(examples, operation))),
    );
  };
  return h(
    'div',
    {},
    h('h2', 'title', 'API reference', h('span', 'type', `version ${info.version}`)),
    h('p', {}, info.description, '. Drawn from ', h('a', { href: 'openapi.json' }, 'openapi.json'), '.'),
    [...new Set(operations.map(tagOf))].map(section),
  );
}
