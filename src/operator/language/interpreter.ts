// From a line to its effect, and from a script to a job. Entry lines, buttons and scripts all come through here.
import { dirname } from 'node:path';
import type { Job } from '../../base/job.js';
import { InputError, type Problem } from '../../base/problem.js';
import type { Expected } from '../../formats/fields.js';
import type { TextFile } from '../../formats/text.js';
import { type Token, tokenize, tokensFrom } from '../../formats/tokens.js';
import type { Origin, Seat, Value } from '../seat/seat.js';
import { withinGuestsTime } from '../session/guest-clock.js';
import type { TableEntry } from '../session/table-entry.js';
import { Args } from './args.js';
import { type Block, findBlocks, opensBlock } from './blocks.js';
import type { Effect } from './command.js';
import { withValues } from './names.js';
import { isCpuPrefix, withoutCpuPrefix } from './spelling.js';

const CPU_PREFIX = /^(\s*)((?:\w|\$\{\w+(?::-(?:\w|\$\{\w+\})*)?\})+)\s*:/;
/** A few hundred lines that take no time run in under a millisecond, so a long script holds up no key or signal. */
const LINES_PER_YIELD = 512;

/** A leading `MONTY:` becomes a first token that keeps its colon. */
export function tokenizeCommand(line: string): Token[] {
  const prefix = line.includes(':') && CPU_PREFIX.exec(line);
  if (!prefix) return tokenize(line);
  const cpu = { text: `${prefix[2]}:`, quoted: false, at: prefix[1].length, width: prefix[2].length };
  return [cpu, ...tokensFrom(line, prefix[0].length)];
}

/** The words of a line from its verb on, as they are written. */
export function wordsOf(line: string): string[] {
  return withoutCpuPrefix(tokenizeCommand(line)).map(({ text }) => text);
}

/** Splits a line into words, and puts in the values of the names that it uses. */
export function readLine(
  seat: Seat,
  line: string,
  origin: Origin,
  tokens = tokenizeCommand(line),
  names: ReadonlyMap<string, Value> = seat.names,
): Args {
  const filled = line.includes('${') ? withValues(tokens, line, names, origin.args) : tokens;
  // A CPU's name may have been given in quotes.
  if (filled[0]?.named && isCpuPrefix(tokens[0])) filled[0].quoted = false;
  return new Args(line, filled, seat, origin);
}

function cpuOfPrefix(args: Args): Args['cpu'] {
  const { cpus } = args.state;
  const expected = { what: 'a CPU', choices: () => cpus.map(({ name }) => `${name}:`) };
  return args.as(expected, (word) => cpus.find(({ name }) => `${name}:` === word));
}

/** Takes a leading `MONTY:`, and makes that the CPU addressed. */
export function readCpuPrefix(args: Args): void {
  const first = args.peek();
  if (first && isCpuPrefix(first)) args.cpu = cpuOfPrefix(args);
}

function aCommand(seat: Seat): Expected {
  return {
    what: 'a command',
    choices: () => seat.session.commands.flatMap((each) => (seat.mayUse(each) ? each.names : [])),
  };
}

function refuseVerb(args: Args): never {
  const cpu = args.state.cpus.find(({ name }) => name.toLowerCase() === args.verb);
  if (cpu) args.fail(`${cpu.name} is a CPU; did you mean "${cpu.name}: command" or "cpu ${cpu.name}"?`);
  args.reject(aCommand(args.seat));
}

function readVerb(args: Args): TableEntry {
  const { byName } = args.session;
  const { text } = args.take(aCommand(args.seat));
  // Most are written in lower case, and to look one up is cheaper than to convert it.
  const asWritten = byName.get(text);
  args.verb = asWritten ? text : text.toLowerCase();
  return asWritten ?? byName.get(args.verb) ?? refuseVerb(args);
}

export function parseArgs(args: Args): Effect {
  readCpuPrefix(args);
  const command = readVerb(args);
  if (!args.seat.mayUse(command))
    args.fail(
      command.guests
        ? `"${args.verb}" affects the whole site, and you may act only on ${args.seat.guest?.cpu}`
        : `only the host may use "${args.verb}"`,
    );
  args.traits = command;
  const effect = command.parse(args);
  args.end();
  return effect;
}

/** Does at once whatever takes no time, and returns a job for the rest. A line that is refused has changed nothing. */
export function runLine(seat: Seat, line: string, origin: Origin): Job | void {
  return runArgs(readLine(seat, line, origin));
}

function throughWatchers(args: Args, effect: Effect): Effect {
  return [...args.session.watchers].reduce<Effect>((inner, watcher) => () => watcher(args, inner), effect);
}

/** As `runLine`, for a line that has been read already. */
export function runArgs(args: Args): Job | void {
  const { seat } = args;
  if (!args.peek()) return;
  const parsed = parseArgs(args);
  const effect = seat.session.watchers.size > 0 ? throughWatchers(args, parsed) : parsed;
  seat.guest?.spend(args.characters);
  if (seat.guest) seat.session.crewLog.note(args, seat.session.site.nowNs);
  seat.session.onCommand.call(args);
  try {
    const job = effect();
    return job && seat.guest ? withinGuestsTime(seat.session, seat.guest, args.traits, job) : job;
  } finally {
    seat.session.afterCommand.call(args);
  }
}

/** A problem that has no file of its own is this line's. One that has is followed by a pointer to this line. */
function located(problems: Problem[], file: string, line: number): Problem[] {
  if (problems.some((problem) => !problem.file))
    return problems.map((problem) => (problem.file ? problem : { ...problem, file, line }));
  const told = problems.some((problem) => problem.file === file && problem.line === line);
  return told ? problems : [...problems, { file, line, message: 'the script stops here' }];
}

export interface Script extends TextFile {
  /** For a script that is part of a larger file. */
  firstLine?: number;
}

/**
 * Gives an error the file and line that caused it. `opens` says that the line opens a block, and an error from inside a
 * block has its own place already.
 */
export function withPlace(
  error: unknown,
  { file, firstLine = 1 }: Script,
  index: number,
  opens: boolean,
): unknown {
  if (!(error instanceof InputError) || (opens && error.problems.every((problem) => problem.file)))
    return error;
  const Kind = error.constructor as typeof InputError;
  return new Kind(located(error.problems, file, firstLine + index));
}

function* looping(seat: Seat, turns: number, body: () => Job): Job {
  for (let turn = 0; turn < turns && !seat.quitting; turn++) {
    seat.guest?.spend();
    yield* body();
    yield;
  }
}

/** Runs the lines from one index up to another. `blocks` holds those that have been found so far. */
function* runLines(
  seat: Seat,
  script: Script,
  origin: Origin,
  from: number,
  to: number,
  blocks: Map<number, Block>,
): Job {
  const { lines } = script;
  const run = (first: number, end: number): Job => runLines(seat, script, origin, first, end, blocks);
  const withBlock = (openedAt: number, block: Block): Origin => {
    const endOfBody = block.else ?? block.end;
    const once = (part: 'body' | 'otherwise'): Job =>
      part === 'body' ? run(openedAt + 1, endOfBody) : run(endOfBody + 1, block.end);
    return {
      ...origin,
      block: (part, turns) => (turns === undefined ? once(part) : looping(seat, turns, () => once(part))),
    };
  };
  for (let index = from; index < to && !seat.quitting; index++) {
    const opens = opensBlock(lines[index]);
    if (opens && !blocks.has(index)) findBlocks(script, index, blocks);
    const block = opens ? blocks.get(index) : undefined;
    try {
      const job = runLine(seat, lines[index], block ? withBlock(index, block) : origin);
      if (job) yield* job;
    } catch (error) {
      throw withPlace(error, script, index, opens);
    }
    if (block) index = block.end;
    if (index % LINES_PER_YIELD === LINES_PER_YIELD - 1) yield;
  }
}

/** Stops at the first line that fails, or at `quit`. */
export function runScript(seat: Seat, script: Script, from: Partial<Origin> = {}): Job {
  // An argument that does not say where it was given comes from the command line, or from the caller's own folder.
  const args = from.args?.map((value) => ({ ...value, folder: value.folder ?? from.folder ?? '.' }));
  const origin: Origin = { folder: dirname(script.file), depth: 0, ...from, args, scripted: true };
  return runLines(seat, script, origin, 0, script.lines.length, new Map());
}
