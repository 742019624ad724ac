// The browser's own zone plays no part: every time is read and shown in the zone of a place.

const DAY = 86_400_000;

type Instant = string | number;

/** As date and time inputs hold it: YYYY-MM-DD and HH:MM. */
export interface LocalTime {
  date: string;
  time: string;
}

const formats = new Map<string, Intl.DateTimeFormat>();

function formatter(locale: string | undefined, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = JSON.stringify([locale, options]);
  const format = formats.get(key) ?? new Intl.DateTimeFormat(locale, options);
  formats.set(key, format);
  return format;
}

export function localTime(instant: Instant, timeZone: string): LocalTime {
  const two = '2-digit';
  const fields = { year: 'numeric', month: two, day: two, hour: two, minute: two, hourCycle: 'h23' } as const;
  const parts = formatter('en-US', { timeZone, ...fields }).formatToParts(new Date(instant));
  const { year, month, day, hour, minute } = Object.fromEntries(parts.map(({ type, value }) => [type, value]));
  return { date: `${year}-${month}-${day}`, time: `${hour}:${minute}` };
}

function asUtc({ date, time }: LocalTime): number {
  return Date.parse(`${date}T${time}Z`);
}

/** Epoch milliseconds. Of a time that the clocks show twice, the first; one that they skip moves forward. */
export function instantOf(local: LocalTime, zone: string): number {
  const wall = asUtc(local);
  const [before, after] = [wall - DAY, wall + DAY].map((near) => wall - (asUtc(localTime(near, zone)) - near));
  return [before, after].find((instant) => asUtc(localTime(instant, zone)) === wall) ?? before;
}

export function clock(instant: Instant, timeZone: string): string {
  return formatter(undefined, { timeZone, timeStyle: 'short' }).format(new Date(instant));
}

export function zoneName(instant: Instant, timeZone: string): string {
  const parts = formatter(undefined, { timeZone, timeZoneName: 'short' }).formatToParts(new Date(instant));
  return parts.find(({ type }) => type === 'timeZoneName')?.value ?? timeZone;
}

/** `date` is YYYY-MM-DD. */
export function dayName(date: string): string {
  const fields = { weekday: 'short', day: 'numeric', month: 'short', year: 'numeric' } as const;
  return formatter(undefined, { timeZone: 'UTC', ...fields }).format(new Date(date));
}

/** How many days after `date` an instant is, by the calendar of a zone. */
export function daysAfter(date: string, instant: Instant, zone: string): number {
  return (Date.parse(localTime(instant, zone).date) - Date.parse(date)) / DAY;
}
