import { type Child, h } from '../../dom.js';

/** The parts of JSON Schema that the API's description uses. */
export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  enum?: unknown[];
  default?: unknown;
  example?: unknown;
  minimum?: number;
  maximum?: number;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
}

/** Descriptions are Markdown, of which they use only code spans. */
export function prose(text = ''): Child {
  return text.split('`').map((part, index) => (index % 2 === 1 ? h('code', {}, part) : part));
}

function refName(ref: string): string {
  return ref.slice(ref.lastIndexOf('/') + 1);
}

function variants({ anyOf, oneOf, allOf }: Schema): Schema[] {
  return anyOf ?? oneOf ?? allOf ?? [];
}

export function typeName(schema: Schema): string {
  if (schema.$ref) return refName(schema.$ref);
  if (schema.enum) return schema.enum.join(' | ');
  if (schema.items) return `${typeName(schema.items)}[]`;
  const { type = [], format, minimum, maximum } = schema;
  const names = [...[format ?? type].flat(), ...variants(schema).map(typeName)].filter((name) => name !== 'any');
  const range = minimum !== undefined && maximum !== undefined ? `, ${minimum} to ${maximum}` : '';
  return ([...new Set(names)].join(' | ') || 'any') + range;
}

/** Draws schemas as trees. A branch is built when it is opened, as schemas may contain themselves. */
export class SchemaTree {
  constructor(private readonly named: Record<string, Schema>) {}

  of(schema: Schema): Child {
    const fields = this.fieldsOf(schema);
    return (
      fields.length > 0 &&
      h(
        'ul',
        'fields',
        fields.map((field) => this.item(...field)),
      )
    );
  }

  private fieldsOf(schema: Schema): [name: string, Schema, isRequired: boolean][] {
    const inner = schema.$ref ? this.named[refName(schema.$ref)] : schema.items;
    if (inner) return this.fieldsOf(inner);
    const { properties, required = [] } = schema;
    if (!properties) return variants(schema).flatMap((variant) => this.fieldsOf(variant));
    return Object.entries(properties).map(([name, field]) => [name, field, required.includes(name)]);
  }

  private item(name: string, schema: Schema, isRequired: boolean): HTMLElement {
    const target = schema.$ref ? this.named[refName(schema.$ref)] : undefined;
    const line = [
      h('code', {}, isRequired ? name : `${name}?`),
      h('span', 'type', typeName(target?.enum ? target : schema)),
      prose(schema.description ?? variants(schema).find(({ description }) => description)?.description),
    ];
    if (this.fieldsOf(schema).length === 0) return h('li', {}, line);
    const branch = h('details', {}, h('summary', {}, line));
    branch.addEventListener('toggle', () => branch.append(this.of(schema) as Node), { once: true });
    return h('li', {}, branch);
  }
}
