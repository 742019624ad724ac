import { DateTime } from 'luxon';
import { ParameterError } from '../core/errors.js';

const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const DAYS_AHEAD: Record<string, number> = { yesterday: -1, today: 0, tomorrow: 1 };
const CLOCK = /^(\d{1,2})(?:[:.](\d\d)(?::(\d\d))?)?\s*(?:([ap])\.?m?\.?)?$/;

function parseDay(word: string, now: DateTime): DateTime | undefined {
  if (Object.hasOwn(DAYS_AHEAD, word)) return now.plus({ days: DAYS_AHEAD[word] });
  const weekday = word.length < 3 ? -1 : WEEKDAYS.findIndex((name) => name.startsWith(word));
  if (weekday >= 0) return now.plus({ days: (weekday + 8 - now.weekday) % 7 });
  return /^\d{4}-\d\d-\d\d$/.test(word) ? DateTime.fromISO(word, { zone: now.zone }) : undefined;
}

function onDay(day: DateTime, clock: string): DateTime | undefined {
  const [, hours, minutes = '0', seconds = '0', half] = CLOCK.exec(clock === 'noon' ? '12:00' : clock) ?? [];
  if (hours === undefined || Number(hours) > (half ? 12 : 24)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  return DateTime.fromObject(
    { year: day.year, month: day.month, day: day.day, hour, minute: Number(minutes), second: Number(seconds) },
    { zone: day.zone },
  );
}

/** Reads `08:30`, `tomorrow 8am`, `fri 17:15`, `2025-06-11 8:30` or an ISO time, in `zone` unless it has an offset. */
export function parseTime(text: string | undefined, zone: string, nowMs: number = Date.now()): number {
  const words = (text ?? 'now')
    .trim()
    .toLowerCase()
    .split(/\s+/)
    .filter((word) => word !== 'at');
  if (words.join() === 'now') return nowMs;
  const now = DateTime.fromMillis(nowMs, { zone });
  const dayWord = [words[0], words[words.length - 1]].find((word) => word && parseDay(word, now));
  const day = dayWord ? (parseDay(dayWord, now) as DateTime) : now;
  const clock = words.filter((word) => word !== dayWord).join(' ');
  const isIso = /^\d{4}-?\d\d-?\d\d[t ]\d/.test(words.join(' '));
  const time =
    dayWord && clock === ''
      ? day
      : (onDay(day, clock) ?? (isIso ? DateTime.fromISO(words.join('T').toUpperCase(), { zone }) : undefined));
  if (time?.isValid) return time.toMillis();
  throw new ParameterError('time', `"${text}" is no time. Try 08:30, "tomorrow 8am" or 2025-06-11T08:30.`);
}

export function localTime(milliseconds: number, zone: string): DateTime {
  return DateTime.fromMillis(milliseconds, { zone, locale: 'en-US' });
}

const TIME_KEYS = new Set([
  'startTime',
  'endTime',
  'scheduledStartTime',
  'scheduledEndTime',
  'arrival',
  'departure',
  'scheduledArrival',
  'scheduledDeparture',
  'time',
  'start',
  'end',
]);

/** A result of the library, with ISO times in place of epoch milliseconds. */
export function withIsoTimes(result: unknown, zone: string): unknown {
  const replace = (key: string, value: unknown): unknown =>
    typeof value === 'number' && TIME_KEYS.has(key)
      ? localTime(value, zone).toISO({ suppressMilliseconds: true })
      : value;
  return JSON.parse(JSON.stringify(result, replace));
}
