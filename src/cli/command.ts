import { type Command, InvalidArgumentError, Option } from 'commander';
import { printable } from '../core/text.js';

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
