import { Argument, type Command } from 'commander';
import { counted } from '../../core/text.js';
import { type MethodReport, ROAD_METHODS, type RoadMethod, type RoadOptions } from '../../road/types.js';
import { addCommand, type CommonOptions, printNote, printResult } from '../command.js';
import { percent } from './describe.js';
import { metricOption, profileOption, withRoads } from './options.js';

function describeReport(report: MethodReport): string[] {
  const {
    method,
    buildSeconds,
    bytesPerNode,
    queryMicros,
    transitNodes,
    accessNodes = 0,
    nonLocalShare = 0,
    lowerBound,
  } = report;
  const lines = [
    `${method}: built in ${buildSeconds.toFixed(1)} s, ${Math.round(bytesPerNode)} bytes a node, ${queryMicros.toFixed(1)} µs a query`,
  ];
  if (transitNodes === undefined) return lines;
  const access = `${accessNodes.toFixed(1)} access nodes a node`;
  lines.push(`  ${counted(transitNodes, 'transit node')}, ${access}, ${percent(nonLocalShare)} of pairs non-local`);
  if (lowerBound) {
    lines.push(`  ${(transitNodes / lowerBound).toFixed(2)} times the lower bound of ${counted(lowerBound, 'node')}`);
  }
  return lines;
}

export function addCompareCommand(road: Command): void {
  addCommand(road, 'compare', 'build methods for this map in memory, and print their size and speed')
    .addArgument(new Argument('<methods...>', 'the choices of "ingest --road-method"').choices(ROAD_METHODS))
    .addOption(profileOption())
    .addOption(metricOption())
    .action((methods: RoadMethod[], options: CommonOptions & RoadOptions) =>
      withRoads(options.data, async (roads) => {
        const reports: MethodReport[] = [];
        for (const method of methods) {
          printNote(`Building ${method}`);
          reports.push(await roads.tryMethod(method, options));
        }
        printResult(options, reports, (all) => all.flatMap(describeReport));
      }),
    );
}
