import { type Command, InvalidArgumentError, Option } from 'commander';
import { printable } from '../core/text.js';

export const ExitStatus = { failure: 1, wrongUsage: 2, needsAttention: 3 } as const;

export interface CommonOptions {
  data: string;
  json?: boolean;
}

/** Adds a subcommand with the options that every command takes. */
export function addCommand(parent: Command, nameAndArguments: string, description: string): Command {
  return parent
    .command(nameAndArguments)
    .description(description)
    .addOption(new Option('--data <dir>', 'the data folder').env('HUBHOP_DATA').default('hubhop-data'))
    .option('--json', 'print machine-readable output');
}

/** Prints a result to standard output: as JSON if asked, otherwise as the lines that `describe` returns. */
export function printResult<T>(options: { json?: boolean }, result: T, describe: (result: T) => string[]): void {
  const lines = options.json ? [JSON.stringify(result, null, 2)] : describe(result).map(printable);
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

/** Prints progress or a warning to standard error. */
export function printNote(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** An option parser for a number from `low` to `high`. */
export function numberBetween(
  low: number,
  high: number,
  kind: 'whole number' | 'number' = 'whole number',
): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (value >= low && value <= high && (kind === 'number' || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a ${kind} from ${low} to ${high}.`);
  };
}

const UNIT_SECONDS: Record<string, number> = { s: 1, m: 60, min: 60, h: 3600, d: 86400 };

/** An option parser for `90s`, `30m` or `1h30m`, in seconds. A bare number is minutes. */
export function duration(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return 60 * Number(text);
  const parts = [...text.matchAll(/(\d+(?:\.\d+)?)(min|[smhd])/g)];
  if (text === '' || parts.map(([part]) => part).join('') !== text)
    throw new InvalidArgumentError('Give a duration such as 90s, 30m or 1h30m.');
  return parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * UNIT_SECONDS[unit], 0);
}

/** Like `duration`, for a setting that a configuration gives in seconds. There a bare number could mean either. */
export function durationWithUnit(text: string): number {
  if (Number(text) > 0) throw new InvalidArgumentError(`Give a unit: ${text}s or ${text}m.`);
  return duration(text);
}

/** An option parser for values that are separated by commas, or given by repeating the option. */
export function list(text: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...text
      .split(',')
      .map((item) => item.trim())
      .filter((item) => item !== ''),
  ];
}

/** An option parser for values that may hold commas, and are given by repeating the option. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Pads each column but the last to its widest cell. */
export function columns(rows: string[][]): string[] {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column].length))) ?? [];
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

/** A southern coordinate begins with a minus sign. A space before it keeps it from being read as an option. */
export function guardCoordinates(words: string[]): string[] {
  return words.map((word) => (/^-[\d.]+\s*,/.test(word) ? ` ${word}` : word));
}
