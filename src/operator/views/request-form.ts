// A REX as the fields of a form: what each may hold, the command that they make, and what that would do.
import { InputError, quote } from '../../base/problem.js';
import { enquote, tokenize } from '../../formats/tokens.js';
import { peek, readWords } from '../../hardware/core.js';
import { fromCan } from '../../hardware/words.js';
import { namedArrays } from '../../link/arrays.js';
import type { Route } from '../../link/routes.js';
import { OP } from '../../max/cpu.js';
import { SERVICE, SERVICE_NAMES } from '../../max/services.js';
import { TCB, UFT, UFT_WORDS } from '../../max/tables.js';
import { fileNames, routeOf } from '../../site/routing.js';
import type { SiteCpu } from '../../site/state.js';
import { Args } from '../language/args.js';
import { parseArgs } from '../language/interpreter.js';
import { farArrays, parseRequest } from '../language/request.js';
import type { Origin, Seat } from '../seat/seat.js';
import { routeInWords } from './cpu.js';
import { uftLines } from './tables.js';

export const FORM_FIELDS = [
  'cpu',
  'service',
  'file',
  'text',
  'buffer',
  'count',
  'array',
  'offset',
  'mode',
  'task',
] as const;
export type Form = Record<(typeof FORM_FIELDS)[number], string>;

export interface FormField {
  name: keyof Form;
  label: string;
  hint: string;
  choices: readonly string[];
  /** Whether the service has any use for it. */
  used: boolean;
}

export interface FormView {
  fields: FormField[];
  command: string;
  /** Why the command would be refused. */
  problem?: string;
  warning?: string;
  /** It is a write with nothing to write yet, as when the form has just opened. */
  isBlank: boolean;
  route: string;
  /** The six words, as the request will find them. */
  uft: string[];
}

const SERVICES = [...SERVICE_NAMES, 'name', 'unname'];
const MODES = ['wait', 'quick'];
const ORIGIN: Origin = { folder: '.', scripted: false, depth: 0 };

/** The CPU whose name begins with what has been typed. */
function cpuOf({ session }: Seat, typed: string): SiteCpu | undefined {
  const { cpus } = session.site.state;
  const word = typed.trim().toUpperCase();
  return (
    cpus.find(({ name }) => name === word) ?? cpus.find(({ name }) => word !== '' && name.startsWith(word))
  );
}

function selectedCpu({ session, selected }: Seat): SiteCpu {
  const { cpus } = session.site.state;
  return cpus[selected] ?? cpus[0];
}

function filesOf({ session }: Seat, cpu: SiteCpu): string[] {
  const { state } = session.site;
  return [...new Set(fileNames(state, cpu, cpu.tasks[OP])), ...cpu.ufts.map(({ name }) => `uft=${name}`)];
}

export function blankForm(seat: Seat): Form {
  const cpu = selectedCpu(seat);
  const files = filesOf(seat, cpu);
  const file = files.includes('LP') ? 'LP' : (files[0] ?? '');
  return {
    cpu: cpu.name,
    service: 'write',
    file,
    text: '',
    buffer: '',
    count: '',
    array: '',
    offset: '',
    mode: 'wait',
    task: 'OP',
  };
}

/** What `read` makes of the words, or why they are refused. */
function parsedOn<T>(
  seat: Seat,
  cpu: SiteCpu,
  line: string,
  read: (args: Args) => T,
): { value?: T; problem?: string } {
  try {
    const args = new Args(line, tokenize(line), seat, ORIGIN);
    args.cpu = cpu;
    return { value: read(args) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problem: error.problems[0].message };
  }
}

/** Where a file and its options lead, and the UFT that they stand for. */
function destination(args: Args): { route: Route; words: number[]; arrays: string[] } {
  const { state, cpu } = args;
  const { uft, file, options, position, task: index } = parseRequest(args, SERVICE.home).request;
  const task = cpu.tasks[index];
  const words = uft ? readWords(cpu.core, uft.address, UFT_WORDS) : new Array<number>(UFT_WORDS).fill(0);
  words[UFT.file] = file;
  words[UFT.options] = uft ? (uft.options ?? words[UFT.options]) : options;
  words[UFT.position] = uft ? (uft.position ?? words[UFT.position]) : position;
  if (cpu.max) words[UFT.assignList] = peek(cpu.core, task.tcb + TCB.assignList);
  return { route: routeOf(state, cpu, task, fromCan(file)), words, arrays: farArrays(args, fromCan(file)) };
}

function completed(typed: string, choices: readonly string[]): string | undefined {
  const word = typed.trim().toLowerCase();
  return choices.find((each) => word !== '' && each.startsWith(word));
}

export function viewOfForm(seat: Seat, form: Form): FormView {
  const cpu = cpuOf(seat, form.cpu) ?? selectedCpu(seat);
  const parsed = <T>(line: string, read: (args: Args) => T): { value?: T; problem?: string } =>
    parsedOn(seat, cpu, line, read);
  const service = completed(form.service, SERVICES);
  const mode = completed(form.mode, MODES);
  const io = service !== 'name' && service !== 'unname';
  const moves = service === 'read' || service === 'write';
  const task = ['', 'OP'].includes(form.task.trim().toUpperCase()) ? '' : `task=${form.task.trim()}`;
  const fileAlone = io ? parsed(`${form.file} ${task}`, destination).value : undefined;
  const core = !io || fileAlone?.route.end === 'core';
  const ownArrays = io ? [] : [...namedArrays(cpu).keys()];

  const tasks = cpu.tasks.map(({ name }) => name);
  const field = (
    name: keyof Form,
    label: string,
    used: boolean,
    hint: string,
    choices: readonly string[] = [],
  ): FormField => ({ name, label, used, hint, choices });
  const fields = [
    field(
      'cpu',
      'CPU',
      true,
      'which CPU makes the request',
      seat.session.site.state.cpus.map(({ name }) => name),
    ),
    field('service', 'Service', true, 'what to do', SERVICES),
    field('file', 'File', io, 'the device, or uft=ADDRESS', filesOf(seat, cpu)),
    field('text', 'Text', service === 'write', 'what to write'),
    field('buffer', io ? 'Buffer' : 'Address', moves || service === 'name', 'core to use, such as #2000'),
    field(
      'count',
      'Count',
      moves,
      service === 'read' ? 'bytes; 256 if empty' : 'bytes; all the text if empty',
    ),
    field(
      'array',
      core ? 'Array' : 'Options',
      true,
      core ? 'the name of an array' : 'for the device; rarely used',
      fileAlone?.arrays ?? ownArrays,
    ),
    field('offset', core ? 'Offset' : 'Position', io, core ? 'words into that array' : "a disk's sector"),
    field('mode', 'Return', io, 'wait for it, or quick', MODES),
    field('task', 'Task', service !== 'name', 'whose request it is; OP is you', tasks),
  ];
  const part = (name: keyof Form, option = ''): string => {
    if (!fields[FORM_FIELDS.indexOf(name)].used) return '';
    if (name === 'text') return form.text && enquote(form.text);
    return form[name].trim() && option + form[name].trim();
  };
  const line = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' ');
  const settings = line(
    part('array', core ? 'array=' : 'options='),
    part('offset', core ? 'offset=' : 'position='),
  );
  const command = io
    ? line(
        service,
        part('file'),
        part('text'),
        part('buffer', 'buffer='),
        part('count', 'count='),
        settings,
        mode === 'quick' && mode,
        task,
      )
    : line(service, part('array'), part('buffer'), service === 'unname' && task);

  const words = fileAlone && (parsed(line(form.file, settings, task), destination).value ?? fileAlone).words;
  const unfit = (typed: string, what: string): string => `expected ${what}, not ${quote(typed)}`;
  let { problem } = parsed(command, parseArgs);
  if (io && !mode) problem = unfit(form.mode, 'wait or quick');
  if (!service) problem = unfit(form.service, 'a service');
  if (!cpuOf(seat, form.cpu)) problem = unfit(form.cpu, 'a CPU');
  const isLocal = fileAlone?.route.hops.length === 1;
  return {
    fields,
    command: cpu === selectedCpu(seat) ? command : `${cpu.name}: ${command}`,
    problem,
    warning:
      service === 'write' && !form.text && !part('buffer')
        ? 'With no text or buffer, it writes zeros.'
        : undefined,
    isBlank: service === 'write' && !form.text && !part('buffer') && !part('count'),
    route: fileAlone
      ? `${routeInWords(fileAlone.route, 0)}${isLocal ? ', which crosses no link' : ''}`
      : io
        ? 'unknown'
        : 'none; REX #44 uses no link and no UFT',
    uft: words ? uftLines(words, core) : [],
  };
}
