// Reads the rest of an I/O command: the file or UFT, the text and the options.
import { nearMiss, quote, suggestion } from '../../base/problem.js';
import { builtInDeck } from '../../files/decks.js';
import { packageFile } from '../../files/paths.js';
import { parseNumber, type Token } from '../../formats/tokens.js';
import { CORE_WORDS, peek } from '../../hardware/core.js';
import { CAN_LENGTH, fromCan, toCan, withoutAt, WORD_MASK } from '../../hardware/words.js';
import { namedArrays } from '../../link/arrays.js';
import { RECORD_LIMIT } from '../../link/tables.js';
import { OP, type Task } from '../../max/cpu.js';
import { movesData, OPTION_BIT, SERVICE, serviceOf } from '../../max/services.js';
import { UFT } from '../../max/tables.js';
import { couldFit, OWN_BUFFER_BYTES, settingsOf } from '../../site/requests.js';
import { coreAtEnd, fileNames, routeOf } from '../../site/routing.js';
import type { Request } from '../../site/state.js';
import { type UftSettings, uftWords } from '../../site/ufts.js';
import type { Args } from './args.js';

/** A word that begins one of a request's options, and so is not its text. */
const AN_OPTION = /=$|^(quick|nowait)$/i;

export function fileName(args: Args): Token {
  const { state, cpu } = args;
  const choices = (): string[] => fileNames(state, cpu, cpu.tasks[OP]);
  const typed = args.peek();
  if (typed?.quoted)
    args.fail(`expected a device or file name before the text${suggestion('', choices())}`, typed);
  if (typed && withoutAt(typed.text).length > CAN_LENGTH)
    args.reject({ what: `a device or file of ${cpu.name}`, choices }, typed);
  args.canName('a device or file', choices);
  return args.last;
}

/** COR to COU, and the names that arrive at the next CPU as those. */
const CORE_NAME = /^[BC]O[R-U]$/;

/**
 * On the built-in site, the end of a refusal that says where the missing routes are. A guest is told none of the host's
 * paths.
 */
function fullDeckHint({ state, seat }: Args): string {
  if (state.spec.file !== builtInDeck()) return '';
  return `. The deck ${seat.guest ? 'scenarios/full.sysgen' : packageFile('scenarios', 'full.sysgen')} has every route`;
}

/**
 * Refuses a file that the task cannot use. Without MAX there is no device table, so any name that leads somewhere will
 * do.
 */
export function checkFile(args: Args, task: Task, token: Token): string {
  const { state, cpu } = args;
  const name = withoutAt(token.text.toUpperCase());
  const known = fileNames(state, cpu, task);
  if (known.includes(name) || (!cpu.max && routeOf(state, cpu, task, name).end !== 'unknown')) return name;
  const owner = state.cpus.find(({ devices }) => devices.some((device) => device.name === name));
  if (owner)
    args.fail(
      `${cpu.name} has no route to ${name}, which is ${owner.name}'s; put "${owner.name}:" before the command${fullDeckHint(args)}`,
      token,
    );
  if (CORE_NAME.test(name) && fullDeckHint(args))
    args.fail(
      `${cpu.name} has no route named ${name}; "show routes" lists those that it has${fullDeckHint(args)}`,
      token,
    );
  args.reject({ what: `a device or file of ${cpu.name}`, choices: () => known }, token);
}

export function farArrays(args: Args, file: string): string[] {
  const { state, cpu } = args;
  const far = coreAtEnd(state, routeOf(state, cpu, cpu.tasks[OP], file));
  return far ? [...namedArrays(far).keys()] : [];
}

/** The options that set UFT words 3 and 4. */
export function uftOptions(
  args: Args,
  file: () => string,
  into: Partial<UftSettings>,
): Record<string, () => void> {
  return {
    'position=': () => (into.position = args.word('a position')),
    'options=': () => (into.options = args.word('an option word')),
    'array=': () => (into.options = toCan(args.canName('an array name', () => farArrays(args, file())))),
    'offset=': () => (into.position = args.word('an offset in words')),
  };
}

function uftAddress(args: Args): number {
  const address = args.address();
  const words = uftWords(args.cpu);
  if (address + words > CORE_WORDS)
    args.fail(`a UFT${args.cpu.max ? '' : ' with its node'} takes ${words} words, and core ends at #FFFF`);
  return address;
}

/** Reads the whole of an I/O command after its verb. `waits` is whether a script stops until the request has ended. */
export function parseRequest(args: Args, rex: number): { request: Request; waits: boolean } {
  const { cpu } = args;
  // Completion offers uft= here only on a CPU that has a named UFT.
  let uft = (args.peek() || cpu.ufts.length > 0) && args.keyword('uft=') ? uftAddress(args) : undefined;
  const uftFollows = uft === undefined && args.hasAhead('uft=');
  const first = args.peek();
  if (uftFollows && first && !first.quoted && /^@?[a-z][\w:.$]{0,2}$/i.test(first.text))
    args.fail('give a file or uft=, not both: a UFT names its own file', first);
  const file = uft === undefined && !uftFollows ? fileName(args) : undefined;
  const nameOfFile = (): string =>
    file ? withoutAt(file.text.toUpperCase()) : fromCan(peek(cpu.core, (uft ?? 0) + UFT.file));
  const settings: Partial<UftSettings> = {};
  const service = serviceOf(rex);
  const request: Request = {
    task: OP,
    rex,
    file: 0,
    count: 0,
    buffer: null,
    text: null,
    options: 0,
    position: 0,
  };
  let waits = true;
  let count: { value: number; token: Token } | undefined;
  const readCount = (): void => {
    if (count) args.fail('the count is given twice');
    count = { value: args.number('a count in bytes', 0, WORD_MASK), token: args.last };
  };
  const readText = (): void => {
    // The value of a name is text here too, unless it could be a count or an option.
    const { quoted, named, text = '' } = args.peek() ?? {};
    const isText = quoted || (named && parseNumber(text) === undefined && !AN_OPTION.test(text));
    if (service === SERVICE.write && request.text === null && isText) request.text = args.text();
  };

  if (movesData(rex) && args.has({ what: service === SERVICE.write ? '"TEXT"' : 'a count in bytes' }))
    readText();
  if (movesData(rex) && /^[\d#-]/.test(args.peek()?.text ?? '') && !args.peek()?.quoted) readCount();
  const bare = args.peek();
  if (service === SERVICE.write && request.text === null && bare && !AN_OPTION.test(bare.text)) {
    args.fail(
      `expected "TEXT" in quotes or an option, not ${bare.text}${nearMiss(bare.text, ['quick']) ? '; did you mean quick?' : `; did you mean ${quote(bare.text)}?`}`,
      bare,
    );
  }
  const readers: Record<string, () => void> = {
    quick: () => (request.rex |= OPTION_BIT),
    nowait: () => (waits = false),
    'buffer=': () => (request.buffer = args.address()),
    'count=': readCount,
    'task=': () => (request.task = args.task().index),
    ...uftOptions(args, nameOfFile, settings),
    ...(uftFollows && { 'uft=': () => (uft = uftAddress(args)) }),
  };
  args.options(readers, readText);

  // The file in a UFT is not checked. As for a program, a wrong one ends the request with error status.
  if (uft !== undefined) request.uft = { address: uft, ...settings };
  request.file = file ? toCan(checkFile(args, cpu.tasks[request.task], file)) : settingsOf(cpu, request).file;
  Object.assign(request, settings);
  waits &&= !(request.rex & OPTION_BIT);
  if (!movesData(rex)) return { request, waits };
  if (service === SERVICE.write && request.text === null && !count) {
    args.fail('a write needs "TEXT", or a count= with the buffer= to write from');
  }
  request.count = count?.value ?? request.text?.length ?? RECORD_LIMIT;
  request.text = request.text?.slice(0, request.count).padEnd(request.count) ?? null;
  const culprit = count?.token ?? file ?? args.last;
  if (request.count > WORD_MASK) args.fail(`a count is limited to ${WORD_MASK} bytes`, culprit);
  if (request.buffer === null && request.count > OWN_BUFFER_BYTES) {
    args.fail(
      `a count over ${OWN_BUFFER_BYTES} bytes (16 KB) needs a buffer=, such as buffer=#2000`,
      culprit,
    );
  }
  if (!couldFit(args.cpu, request))
    args.fail(`${args.cpu.name} has too little free core for this request; give it a buffer=`, culprit);
  return { request, waits };
}
