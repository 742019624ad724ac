import { messageOf } from '../../api.js';
import { type Child, fill, h } from '../../dom.js';
import { prose, type Schema, type SchemaTree, typeName } from './schema.js';

interface Parameter {
  name: string;
  in: string;
  required?: boolean;
  description?: string;
  schema?: Schema;
}

interface Body {
  description?: string;
  content?: Record<string, { schema?: Schema }>;
}

export interface Operation {
  method: string;
  path: string;
  tags?: string[];
  summary?: string;
  description?: string;
  parameters?: Parameter[];
  requestBody?: Body;
  responses?: Record<string, Body>;
}

/** Values that work on the loaded data, by the name of a parameter. */
export type Examples = Record<string, string | undefined>;

const SHOWN_CHARACTERS = 20_000;

function parameterRow(parameter: Parameter, input: Child): HTMLElement {
  const { name, required, schema = {}, description = schema.description } = parameter;
  return h(
    'div',
    'parameter',
    h(
      'div',
      {},
      h('code', {}, name),
      required && h('span', 'required', 'required'),
      h('div', 'type', typeName(schema)),
    ),
    h('div', {}, prose(description), schema.default !== undefined && prose(` The default is \`${schema.default}\`.`)),
    input,
  );
}

function bodyPart(title: string, { description, content = {} }: Body, tree: SchemaTree): Child {
  return [
    h('h3', {}, title, h('span', 'type', Object.keys(content).join(', '))),
    description && h('p', {}, prose(description)),
    tree.of(Object.values(content)[0]?.schema ?? {}),
  ];
}

function addressOf({ path, parameters = [] }: Operation, values: FormData): string {
  const query = new URLSearchParams();
  let address = `.${path}`;
  for (const { name, in: place } of parameters) {
    const value = `${values.get(name) ?? ''}`;
    if (place === 'path') address = address.replace(`{${name}}`, encodeURIComponent(value));
    else if (value) query.set(name, value);
  }
  return query.size > 0 ? `${address}?${query}` : address;
}

async function send(address: string, output: HTMLElement): Promise<void> {
  const link = h('a', { href: address }, address.slice(1));
  fill(output, h('p', {}, 'Waiting for ', link));
  try {
    const response = await fetch(address);
    const isJson = response.headers.get('Content-Type')?.includes('json');
    const text = isJson ? JSON.stringify(await response.json(), undefined, 2) : await response.text();
    const shown = text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}\n…` : text;
    fill(output, h('p', {}, h('b', {}, `${response.status} `), link), h('pre', { tabindex: '0' }, shown));
  } catch (error) {
    fill(output, h('p', {}, messageOf(error)));
  }
}

/** The parameters, which for a GET are also a form that sends it. */
function requestPart(operation: Operation, examples: Examples): Child {
  const { method, parameters = [] } = operation;
  const rows = parameters.map((parameter) => {
    const { name, required, schema } = parameter;
    const value = `${(required || name === 'time' ? (examples[name] ?? schema?.example) : undefined) ?? ''}`;
    return parameterRow(parameter, method === 'get' && h('input', { name, value, required, 'aria-label': name }));
  });
  const title = rows.length > 0 && h('h3', {}, 'Parameters');
  if (method !== 'get') return [title, rows];
  const output = h('div', 'response');
  const form = h('form', { autocomplete: 'off' }, title, rows, h('button', 'primary', 'Send'), output);
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    await send(addressOf(operation, new FormData(form)), output);
    output.scrollIntoView({ block: 'nearest' });
  });
  return form;
}

export function operationCard(operation: Operation, tree: SchemaTree, examples: Examples): HTMLElement {
  const { method, path, summary, description, requestBody, responses = {} } = operation;
  return h(
    'details',
    'card operation',
    h('summary', {}, h('b', `method ${method}`, method.toUpperCase()), h('code', {}, path), h('span', {}, summary)),
    h(
      'div',
      {},
      description && h('p', {}, prose(description)),
      requestPart(operation, examples),
      requestBody && bodyPart('Request body', requestBody, tree),
      Object.entries(responses).map(([status, body]) => bodyPart(`Response ${status}`, body, tree)),
    ),
  );
}
