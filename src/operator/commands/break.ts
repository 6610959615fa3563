import { hex } from '../../base/hex.js';
import { symbolsOf } from '../../link/symbols.js';
import { diagnose } from '../../recovery/diagnose.js';
import { FINDING_KINDS } from '../../recovery/finding.js';
import type { Breakpoint } from '../../site/breakpoints.js';
import { EVENT_TYPES } from '../../site/events.js';
import type { SiteState } from '../../site/state.js';
import type { Args } from '../language/args.js';
import type { Command } from '../language/command.js';
import { findingKind } from '../language/conditions.js';

const TYPES = [...(Object.keys(EVENT_TYPES) as (keyof typeof EVENT_TYPES)[]), 'error' as const];

function inWords({ cpus }: SiteState, breakpoint: Breakpoint): string {
  if (breakpoint.on === 'address')
    return `${cpus[breakpoint.cpu].name}'s word ${hex(breakpoint.address)}, executed or changed`;
  if (breakpoint.on === 'new') return `a new ${breakpoint.what}`;
  return `${breakpoint.type} events${breakpoint.cpu ? ` on ${breakpoint.cpu}` : ''}`;
}

/** "event", "finding" and "at" may be left out. A label that is also the name of an event needs its "at". */
function readBreakpoint(args: Args): Breakpoint {
  const word = args.peek()?.text ?? '';
  const isSymbol = /^[\d#@]|[+.]/.test(word) || symbolsOf(args.cpu).has(word.toUpperCase().split('-')[0]);
  if (args.keyword('finding') || (Object.hasOwn(FINDING_KINDS, word.toLowerCase()) && !isSymbol)) {
    const kind = args.has({ what: 'a kind of finding', choices: () => Object.keys(FINDING_KINDS) })
      ? findingKind(args)
      : undefined;
    return {
      on: 'new',
      what: kind ? `${kind} finding` : 'finding',
      look: (state) =>
        new Map(
          diagnose(state)
            .filter((each) => each.kind === (kind ?? each.kind))
            .map((each) => [each.key, each.symptom]),
        ),
    };
  }
  const isEvent = TYPES.some((type) => type === word.toLowerCase());
  if (args.keyword('at') || args.keyword('address') || (isSymbol && !isEvent))
    return { on: 'address', cpu: args.cpu.index, address: args.address() };
  args.keyword('event');
  const type = args.oneOf('an event, "finding", or an address', TYPES);
  return { on: 'event', type, cpu: args.has({ what: 'a CPU' }) ? args.namedCpu().name : undefined };
}

export const breakCommand: Command = {
  names: ['break'],
  guests: 'unrestricted',
  group: 'Time',
  usage: ['break EVENT [CPU]', 'break at ADDRESS', 'break finding [KIND]', 'break clear [N]', 'break'],
  summary: 'Stop the clock on an event, an address or a finding',
  details:
    'An EVENT is any type of event in the trace, or "error" for a request that fails. ' +
    '"break at" stops a program that is about to execute that word, and also stops when anything changes the word. ' +
    'At a breakpoint the console pauses, while a script goes on to its next line. "break" alone lists the breakpoints, and "break clear" removes them.',
  examples: ['break header MONTY', 'break at BUF+4', 'break finding trapped-node', 'break clear'],
  parse(args) {
    const { site, seat } = args;
    const { list } = site.breakpoints;
    const replace = (next: readonly Breakpoint[]) => () => {
      site.breakpoints.reset(site.state, next);
      seat.sayAll(
        next.length > 0
          ? next.map((each, at) => `Breakpoint ${at + 1}: ${inWords(site.state, each)}`)
          : ['There are no breakpoints.'],
      );
    };
    if (
      !args.has({
        what: 'an event, at, finding or clear',
        choices: () => [...TYPES, 'at', 'finding', 'clear'],
      })
    )
      return replace(list);
    if (!args.keyword('clear')) return replace([...list, readBreakpoint(args)]);
    if (list.length === 0 && args.peek()) args.fail('there are no breakpoints');
    return replace(
      args.has({ what: 'its number' })
        ? list.toSpliced(args.number('a breakpoint', 1, list.length) - 1, 1)
        : [],
    );
  },
};
