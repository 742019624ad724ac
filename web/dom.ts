export type Child = Node | string | false | null | undefined | Child[];
type Attributes = Record<string, string | boolean | undefined>;

function flatten(child: Child): (Node | string)[] {
  return Array.isArray(child) ? child.flatMap(flatten) : child ? [child] : [];
}

/** Replaces what an element holds. Strings become text: nothing on this page is parsed as HTML. */
export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...flatten(children));
}

/** Makes an element. A string in place of the attributes is its class. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(typeof attributes === 'string' ? { class: attributes } : attributes))
    if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : value);
  fill(element, children);
  return element;
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const element = h('button', { type: 'button', class: className }, children);
  element.addEventListener('click', onClick);
  return element;
}

/** Sets the `--color` that the element's style rules use. */
export function tinted<T extends HTMLElement>(color: string, element: T): T {
  element.style.setProperty('--color', color);
  return element;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function all<T extends HTMLElement = HTMLElement>(selector: string, parent: ParentNode = document): T[] {
  return [...parent.querySelectorAll<T>(selector)];
}

/** Tells screen readers. */
export function announce(text: string): void {
  byId('status').textContent = text;
}
