import type { Command } from 'commander';
import { HubhopError } from '../core/errors.js';
import { counted } from '../core/text.js';
import { describeReport, problemCount } from '../gtfs/report.js';
import type { DatedReport } from '../ingest/reports.js';
import { addCommand, type CommonOptions, printNote, printResult } from './command.js';
import { encodingOption, feedArgument, withEncodings } from './feed-arguments.js';

interface CheckFlags extends CommonOptions {
  strict?: boolean;
  encoding?: string[];
}

function printReports(flags: CommonOptions, dated: DatedReport[]): void {
  printResult(flags, { reports: dated.map(({ report }) => report) }, () =>
    dated.flatMap(({ report, today }) => describeReport(report, today, Infinity)),
  );
}

async function runCheck(words: string[], flags: CheckFlags): Promise<void> {
  const { checkFeeds } = await import('../ingest/reports.js');
  const dated = await checkFeeds(withEncodings(words.map(feedArgument), flags.encoding), printNote);
  printReports(flags, dated);
  const problems = dated.reduce((sum, { report }) => sum + problemCount(report), 0);
  if (flags.strict && problems > 0)
    throw new HubhopError('bad-input', `Found ${counted(problems, 'problem')}, and --strict allows none.`);
}

export function addReportCommands(program: Command): void {
  addCommand(program, 'check <feeds...>', 'read feeds and print their full reports, without publishing')
    .option('--strict', 'fail on any problem')
    .addOption(encodingOption())
    .action(runCheck);

  addCommand(program, 'report [names...]', 'print the full reports of the published feeds').action(
    async (names: string[], flags: CommonOptions) => {
      const { storedReports } = await import('../ingest/reports.js');
      printReports(flags, await storedReports(flags.data, names));
    },
  );
}
