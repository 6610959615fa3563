// What `expect`, `if` and `wait until` can ask of a site. A condition is parsed once, and can be tested at any time.
import { type Bytes, bytesToText, withoutFill } from '../../base/bytes.js';
import { hex, hexDigits } from '../../base/hex.js';
import { plural } from '../../base/plural.js';
import { quote } from '../../base/problem.js';
import { commonLength, forkRoll, itemsFrom, lengthOf, newRoll, type Roll } from '../../base/roll.js';
import { readWords } from '../../hardware/core.js';
import type { Item } from '../../hardware/devices/device.js';
import { describeStatus } from '../../hardware/devices/status.js';
import { dataOf, isRecordItem } from '../../hardware/devices/tape.js';
import { namedArrays } from '../../link/arrays.js';
import { findTask } from '../../max/cpu.js';
import { UFT } from '../../max/tables.js';
import { isActive } from '../../max/tasks.js';
import { diagnose } from '../../recovery/diagnose.js';
import { FINDING_KINDS, type FindingKind, OUTAGE_KINDS, type Trouble } from '../../recovery/finding.js';
import { isUnderWay } from '../../recovery/obstacles.js';
import { troublesOf, withExplained } from '../../recovery/outages.js';
import { openRequests } from '../../site/requests.js';
import type { DeviceAt } from '../../site/routing.js';
import type { SiteState } from '../../site/state.js';
import type { Seat } from '../seat/seat.js';
import type { SeenTrouble } from '../secrecy/sight.js';
import type { Args } from './args.js';
import { readCpuPrefix } from './interpreter.js';

export interface Condition {
  /** What it asks for, in words that fit after "expected". */
  wanted: string;
  /** What its opposite asks for, where "no" cannot simply be put in front of that. */
  opposite?: string;
  /** It asks for a healthy site, which may still have outages. */
  ignoresOutages?: true;
  test(state: SiteState): { holds: boolean; found: string };
  /** The record that it asks for, if any. `surplus` is how many more copies the last test found than were asked for. */
  record?: DeviceAt & { text: Bytes; surplus(): number };
  /** The words of core that it asks for, if any. */
  words?: readonly number[];
}

/** The troubles in a few words, which say no more of them than the seat is shown elsewhere. */
function summary({ sight }: Seat, troubles: Trouble[]): string {
  const seen = sight.troubles(troubles).map(({ kind, alias = kind, symptom }) => `${alias} (${symptom})`);
  return seen.join('; ') || (troubles.length > 0 ? 'a fault that has not shown yet' : 'a healthy site');
}

/** A guest who is shown only symptoms may not find out more by asking. The host's scripts and a drill's goals may. */
function knownTo({ guest, sight }: Seat, troubles: readonly Trouble[]): readonly SeenTrouble[] {
  return guest ? sight.troubles(troubles) : troubles;
}

function noneOf(
  { seat }: Args,
  health: 'healthy' | 'working',
  look: (state: SiteState) => Trouble[],
): Condition {
  return {
    wanted: `a ${health} site`,
    opposite: `a site that is not ${health}`,
    test(state) {
      const troubles = look(state);
      // A healthy site may still have an outage, which is worth telling of.
      const toTell = health === 'healthy' && troubles.length === 0 ? troublesOf(state) : troubles;
      return { holds: knownTo(seat, troubles).length === 0, found: summary(seat, toTell) };
    },
  };
}

function oneOfKind(args: Args, noun: string, kind: string): Condition {
  const cpu = args.has({ what: 'a CPU' }) ? args.namedCpu().name : undefined;
  return {
    wanted: `${noun} ${kind}${cpu ? ` on ${cpu}` : ''}`,
    test(state) {
      const troubles = withExplained(troublesOf(state));
      return {
        holds: knownTo(args.seat, troubles).some((each) => each.kind === kind && (!cpu || each.cpu === cpu)),
        found: summary(args.seat, troubles),
      };
    },
  };
}

/**
 * Counts a medium's matching items. A condition may be tested after every step, so it looks only through what is new.
 */
function tallyOf(matches: (item: Item) => boolean): (items: Roll<Item>) => number {
  let seen = { items: newRoll<Item>(), count: 0 };
  return (items) => {
    const kept = commonLength(items, seen.items) === lengthOf(seen.items);
    let count = kept ? seen.count : 0;
    for (const item of itemsFrom(items, kept ? lengthOf(seen.items) : 0)) if (matches(item)) count++;
    seen = { items: forkRoll(items), count };
    return count;
  };
}

export function findingKind(args: Args): FindingKind {
  return args.oneOf('a kind of finding', Object.keys(FINDING_KINDS) as FindingKind[]);
}

const READERS: Record<string, (args: Args) => Condition> = {
  healthy: (args) => ({ ...noneOf(args, 'healthy', diagnose), ignoresOutages: true }),
  working: (args) => noneOf(args, 'working', troublesOf),
  finding: (args) => oneOfKind(args, 'finding', findingKind(args)),
  outage: (args) => oneOfKind(args, 'outage', args.oneOf('a kind of outage', Object.keys(OUTAGE_KINDS))),

  core(args) {
    const { index } = args.cpu;
    const address = args.address();
    const words = args.words();
    const show = (list: number[]): string => list.map((word) => hexDigits(word)).join(' ');
    return {
      words,
      wanted: `${show(words)} at ${hex(address)}`,
      test({ cpus }) {
        const found = show(readWords(cpus[index].core, address, words.length));
        return { holds: found === show(words), found };
      },
    };
  },

  record(args) {
    const { cpu, unit } = args.device();
    const text = args.text();
    const times = args.has({ what: 'how many times' }) ? args.number('a number of times', 0, 1e9) : undefined;
    const bare = withoutFill(text);
    const tally = tallyOf((item) => dataOf(item).startsWith(bare) && withoutFill(dataOf(item)) === bare);
    let count = 0;
    return {
      record: times === 0 ? undefined : { cpu, unit, text: bare, surplus: () => count - (times ?? 1) },
      wanted: `${quote(bytesToText(text))} on ${args.state.cpus[cpu].devices[unit].name}${times === undefined ? '' : ` exactly ${plural(times, 'time')}`}`,
      test({ cpus }) {
        count = tally(cpus[cpu].devices[unit].medium.items);
        return {
          holds: times === undefined ? count > 0 : count === times,
          found: `it ${plural(count, 'time')}`,
        };
      },
    };
  },

  records(args) {
    const { cpu, unit } = args.device();
    const least = args.number('a number of records', 0, 1e9);
    const tally = tallyOf(isRecordItem);
    return {
      wanted: `at least ${plural(least, 'record')} on ${args.state.cpus[cpu].devices[unit].name}`,
      opposite: `fewer than ${plural(least, 'record')} on ${args.state.cpus[cpu].devices[unit].name}`,
      test({ cpus }) {
        const count = tally(cpus[cpu].devices[unit].medium.items);
        return { holds: count >= least, found: String(count) };
      },
    };
  },

  array(args) {
    const { index } = args.cpu;
    const name = args.canName('an array name', () => [...namedArrays(args.cpu).keys()]);
    const address = args.has({ what: 'its address' }) ? args.address() : undefined;
    return {
      wanted: `array ${name}${address === undefined ? '' : ` at ${hex(address)}`}`,
      test({ cpus }) {
        const found = namedArrays(cpus[index]).get(name);
        return {
          holds: found !== undefined && (address ?? found) === found,
          found: found === undefined ? 'none' : `it at ${hex(found)}`,
        };
      },
    };
  },

  task(args) {
    const { index } = args.cpu;
    const name = args.taskOrProgram();
    const wanted = args.oneOf('a state', ['active', 'idle', 'aborting', 'aborted', 'ended']);
    return {
      wanted: `task ${name} ${wanted}`,
      opposite: `task ${name} not to be ${wanted}`,
      test({ cpus }) {
        const task = findTask(cpus[index], name);
        const found = !task ? 'no such task' : isActive(task) ? 'active' : task.state;
        return { holds: found === wanted, found };
      },
    };
  },

  status(args) {
    const { index, name } = args.cpu;
    const wanted = args.word('a status word');
    return {
      wanted: `status ${hex(wanted)}`,
      test({ cpus }) {
        const status = cpus[index].finished.at(-1)?.words[UFT.status];
        if (status === undefined) return { holds: false, found: `that no request has ended on ${name}` };
        return { holds: status === wanted, found: `${hex(status)} (${describeStatus(status)})` };
      },
    };
  },

  lost(args) {
    const most = args.number('a number of requests', 0, 1e9);
    return {
      wanted: `at most ${plural(most, 'request')} to have been lost`,
      opposite: `more than ${plural(most, 'request')} to have been lost`,
      test: ({ lost }) => ({ holds: lost <= most, found: String(lost) }),
    };
  },

  quiet: () => ({
    wanted: 'no request to be under way',
    opposite: 'a request to be under way',
    test(state) {
      const busy = state.cpus.find((cpu) => isUnderWay(state, cpu));
      return { holds: !busy, found: busy ? `one in ${busy.name}` : 'none' };
    },
  }),

  idle: () => ({
    wanted: "none of the operator's requests to be open",
    opposite: "a request of the operator's to be open",
    test({ cpus }) {
      const open = cpus.reduce((sum, cpu) => sum + openRequests(cpu), 0);
      return { holds: open === 0, found: String(open) };
    },
  }),
};

export function parseCondition(args: Args): Condition {
  readCpuPrefix(args);
  const negated = args.keyword('no');
  const condition = READERS[args.oneOf('something to expect', Object.keys(READERS))](args);
  if (!negated) return condition;
  return {
    wanted: condition.opposite ?? `no ${condition.wanted}`,
    test(state) {
      const { holds, found } = condition.test(state);
      return { holds: !holds, found };
    },
  };
}
