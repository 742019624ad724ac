import { all, byId } from '../dom.js';
import { type Changes, navigate, type ViewName } from '../link.js';
import type { Overview } from '../types.js';
import { OptionFields } from './option-fields.js';
import { PlaceField } from './place-field.js';
import { WhenFields } from './when-fields.js';

/** The search form. It shows a link, and any change to it moves to a new one. */
export class QueryForm {
  readonly element = byId<HTMLFormElement>('query');
  readonly from: PlaceField;
  readonly to: PlaceField;
  readonly options: OptionFields;
  /** Absent without a timetable. */
  readonly when?: WhenFields;

  constructor(overview: Overview) {
    const { timetable } = overview;
    const submit = (): void => this.submit();
    this.from = new PlaceField(byId('from'), timetable !== undefined, submit);
    this.to = new PlaceField(byId('to'), timetable !== undefined, submit);
    this.options = new OptionFields(overview, submit);
    this.when = timetable && new WhenFields(this.element, timetable, submit);
    byId('swap').addEventListener('click', () => this.submit({ from: this.to.value, to: this.from.value }));
    this.element.addEventListener('submit', (event) => {
      event.preventDefault();
      submit();
    });
  }

  show(view: ViewName, link: URLSearchParams): void {
    for (const part of all('[data-views]', this.element)) part.hidden = !part.dataset.views?.split(' ').includes(view);
    this.from.show(link.get('from') ?? '');
    this.to.show(link.get('to') ?? '');
    this.options.show(link);
    this.when?.show(link);
  }

  /** Searches for what the form holds, with any changes. */
  submit(changes: Changes = {}): void {
    const { from, to, when, options } = this;
    navigate({ from: from.value, to: to.value, ...when?.changes(), ...options.changes(), ...changes });
  }
}
