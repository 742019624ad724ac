import { mirroredCall, type Network } from '../model/network.js';
import { type Criteria, Front, type Goal, type Rated, Shortest } from './criteria.js';
import type { Journey, Question } from './journey.js';
import { LabelSearch, slotCountOf } from './label-search.js';
import { type Effort, LabelBags } from './labels.js';
import { Outlook } from './outlook.js';
import type { SearchEngine } from './search-engine.js';

function mirroredJourney(network: Network, { departure, arrival, walking, rides }: Journey): Journey {
  const mirrored = rides.map(({ board, alight, trip }) => ({
    board: mirroredCall(network, alight),
    alight: mirroredCall(network, board),
    trip: network.tripCount[network.callLine[board]] - 1 - trip,
  }));
  return { departure: -arrival, arrival: -departure, walking, rides: mirrored.reverse() };
}

/** Answers questions on one network in which walking, the fare or via places count. */
export class CriteriaEngine {
  private readonly bags: LabelBags;
  private readonly outlooks: (Outlook | undefined)[] = [];

  constructor(private readonly plain: SearchEngine) {
    this.bags = new LabelBags(slotCountOf(plain.network));
  }

  /** The Pareto set over time, rides and score. It starts from `known` journeys, which stay unless they are beaten. */
  front(question: Question, criteria: Criteria, known: readonly Rated[], effort: Effort): Rated[] {
    let floors: Rated[] | undefined;
    if (question.arriveBy && criteria.meter) {
      // Knowing how cheap it can get at all saves trying every departure of the day.
      const anyTime = { ...question, arriveBy: false, time: question.limit, limit: question.time };
      floors = this.front(anyTime, { ...criteria, weights: { ...criteria.weights, time: 0 } }, [], effort);
    }
    const front = new Front(criteria.weights, known, floors);
    this.search(question, criteria, front, effort);
    return front.members;
  }

  /** Of the journeys as good as a member of `front`, the shortest, and of those the one with the least walking. */
  shortest(question: Question, criteria: Criteria, member: Rated, effort: Effort): Rated {
    const { departure, arrival } = member.journey;
    const arriveBy = !question.arriveBy;
    const [time, limit] = arriveBy ? [arrival, departure] : [departure, arrival];
    const goal = new Shortest({ ...member, time: arriveBy ? -departure : arrival });
    this.search({ ...question, arriveBy, time, limit, maxRides: member.rides }, criteria, goal, effort);
    return { ...member, journey: goal.best.journey };
  }

  /** Without fares, an arrive-by question is a depart-at question on the mirror. */
  private search(question: Question, criteria: Criteria, goal: Goal, effort: Effort): void {
    const { bags, plain } = this;
    const backward = question.arriveBy && !criteria.meter;
    const { network } = plain.roundSearch(backward);
    const outlook = (this.outlooks[Number(backward)] ??= new Outlook(network, plain.roundSearch(!backward)));
    if (!backward) {
      new LabelSearch(network, bags, outlook, question, criteria, goal).run(effort);
      return;
    }
    const { from, to, time, limit, maxRides } = question;
    const { via, walksFirst, walksLast } = criteria;
    new LabelSearch(
      network,
      bags,
      outlook,
      { from: to, to: from, time: -time, arriveBy: false, limit: -limit, maxRides },
      { ...criteria, via: via.toReversed(), walksFirst: walksLast, walksLast: walksFirst },
      {
        comparesWalking: goal.comparesWalking,
        rulesOut: goal.rulesOut.bind(goal),
        add: (found): void => goal.add({ ...found, journey: mirroredJourney(network, found.journey) }),
      },
    ).run(effort);
  }
}
