import { groupByKey } from '../core/arrays.js';
import { LinkCollector, type Links } from './links.js';
import type { Lines } from './network.js';
import { FORBIDDEN, type Port, type TransferRules } from './transfer-rules.js';
import type { WalkingLinks } from './walking-links.js';

/** How long changes take. */
export interface ChangeTimes {
  /** Added to the walk where no rule gives a time. */
  usualSeconds: number;
  /** No change takes less, whatever the rules say. */
  minimumSeconds: number;
  /** Added to every change, after the minimum. */
  extraSeconds: number;
}

/** What a change needs, given what the walk or a transfer rule asks for. */
export function secondsNeeded(seconds: number, { minimumSeconds, extraSeconds }: ChangeTimes): number {
  return Math.max(seconds, minimumSeconds) + extraSeconds;
}

function usedPorts(callPorts: Int32Array, portCount: number): Uint8Array {
  const used = new Uint8Array(portCount);
  for (const port of callPorts) if (port >= 0) used[port] = 1;
  return used;
}

/** Links each port that riders alight into with each port that they can board from next. */
export function findChanges(
  lines: Lines,
  ports: Port[],
  walks: WalkingLinks,
  rules: TransferRules,
  times: ChangeTimes,
): Links {
  const alighting = usedPorts(lines.arrivalPort, ports.length);
  const boarding = usedPorts(lines.departurePort, ports.length);
  const { first, members } = groupByKey(
    ports.map(({ stop }, port) => (boarding[port] ? stop : -1)),
    walks.out.first.length - 1,
  );
  const changes = new LinkCollector(walks.out.to.length + ports.length);

  const connect = (from: number, ruled: boolean, toStop: number, walk: number, needsRule: boolean): void => {
    const usual = walk + times.usualSeconds;
    for (let member = first[toStop]; member < first[toStop + 1]; member++) {
      const byRule = ruled ? rules.secondsFor(ports[from], ports[members[member]], usual) : -1;
      if (byRule === FORBIDDEN || (byRule < 0 && needsRule)) continue;
      changes.add(from, members[member], secondsNeeded(byRule < 0 ? usual : byRule, times), walk);
    }
  };

  for (const [from, { stop }] of ports.entries()) {
    if (!alighting[from]) continue;
    const ruled = rules.startAt(stop);
    connect(from, ruled, stop, 0, false);
    for (const links of [walks.out, walks.byRule]) {
      for (let link = links.first[stop]; link < links.first[stop + 1]; link++) {
        connect(from, ruled, links.to[link], links.seconds[link], links === walks.byRule);
      }
    }
  }
  return changes.finish(ports.length);
}
