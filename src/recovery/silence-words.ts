// What can be seen of a silent program: since when it has been so, and what it waits for or where it loops.
import { hex } from '../base/hex.js';
import { plural } from '../base/plural.js';
import { listOf } from '../base/problem.js';
import { duration, MS, SECOND } from '../base/time.js';
import { type Core, CORE_WORDS, peek } from '../hardware/core.js';
import { Instruction, Mode, opcodeOf } from '../hardware/opcodes.js';
import { Burst, runBurst } from '../hardware/processor.js';
import { isInProgram, relocate } from '../hardware/program.js';
import { fromCan, WORD_MASK } from '../hardware/words.js';
import { awaitsCredit } from '../link/queue.js';
import { findTask, type Task } from '../max/cpu.js';
import { contains } from '../max/heap.js';
import { ownerOf, priorityOf, uftOf } from '../max/nodes.js';
import { SERVICE, SERVICE_NAMES, serviceOf } from '../max/services.js';
import { NODE, UFT } from '../max/tables.js';
import { type NodePlace, nodesInUse, nodesOf } from '../max/whereabouts.js';
import { garbleOfProgram } from '../site/mishaps.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import { silentSinceNs, type Watchdog } from '../site/watchdogs.js';
import { mishapInWords, taskInWords } from '../site/wording.js';
import type { ErrorRun } from '../site/work.js';
import { nodeObstacle } from './obstacles.js';
import type { ProgramAt, SupplyChains } from './suppliers.js';

/** A loop that waits is a few instructions long. This allows many turns of one, and takes some microseconds. */
const INSTRUCTIONS_TRIED = 200;
/** A loop that reads more words than this is computing, and not watching them. */
const MOST_WORDS_WATCHED = 3;

/** An address, with the nearest label at or before it if it lies in the task's program. */
function placeInWords({ program, bases, body }: Task, address: number): string {
  const [nearest] = Object.entries(body && contains(body, address) ? (program?.symbols ?? {}) : {})
    .filter(([, value]) => isInProgram(value))
    .map(([label, value]) => ({ label, past: address - relocate(value, bases) }))
    .filter(({ past }) => past >= 0)
    .sort((a, b) => a.past - b.past);
  return nearest
    ? `${nearest.label}${nearest.past > 0 ? `+${nearest.past}` : ''} (${hex(address)})`
    : hex(address);
}

/** Where a program is tried out. To fill one core again costs far less than to allocate another each time. */
let spareCore: Core | undefined;

/** Runs the program on a copy, passing over its sleeps. If it stays in a loop, returns its instructions' addresses. */
function loopOf(cpu: SiteCpu, task: Task): number[] {
  const core = (spareCore ??= new Uint16Array(CORE_WORDS));
  core.set(cpu.core);
  const registers = task.registers.slice();
  const burst = new Burst();
  const visited: number[] = [];
  burst.pc = task.pc;
  while (visited.push(burst.pc) < INSTRUCTIONS_TRIED) {
    burst.stores = 0;
    runBurst(burst, core, registers, cpu.switches, 1);
    if (!burst.trapped) continue;
    const word = core[burst.pc];
    if (!cpu.max || opcodeOf(word)?.mnemonic !== 'REX' || (word & 0xff) !== SERVICE.sleep) return [];
    burst.pc = (burst.pc + 1) & WORD_MASK;
  }
  // The first half may have been on the way into the loop.
  const late = visited.slice(INSTRUCTIONS_TRIED / 2);
  return [...new Set(late.filter((pc, at) => late.indexOf(pc) < at))];
}

function usesOneWord(word: number): boolean {
  const opcode = opcodeOf(word);
  return opcode?.mode === Mode.Direct && opcode.instruction !== Instruction.BranchAndLink;
}

function whereItIs(cpu: SiteCpu, task: Task): string {
  const loop = loopOf(cpu, task);
  if (loop.length === 0)
    return `it is ${task.state === 'ready' ? 'running' : task.state} at ${placeInWords(task, task.pc)}`;
  const direct = loop.filter((pc) => usesOneWord(cpu.core[pc])).sort((a, b) => a - b);
  const words = [...new Set(direct.map((pc) => placeInWords(task, peek(cpu.core, pc + 1))))];
  const watching =
    words.length > 0 && words.length <= MOST_WORDS_WATCHED ? `, looking at ${listOf(words, 'and')}` : '';
  return `it loops at ${placeInWords(task, Math.min(...loop))}${watching}`;
}

function requestOf(cpu: SiteCpu, { node }: NodePlace): { verb: string; file: string } {
  return {
    verb: SERVICE_NAMES[serviceOf(peek(cpu.core, node + NODE.rex))] ?? 'request',
    file: fromCan(peek(cpu.core, uftOf(cpu, node) + UFT.file)),
  };
}

/** The requests that are away through this port, in words such as "4 reads of SY by OP". */
function holdersOfSlots(cpu: SiteCpu, port: number): string {
  const away = nodesInUse(cpu).filter(({ at, unit }) => at === 'away' && unit === port);
  const holders = away.map((place) => ({ ...requestOf(cpu, place), task: ownerOf(cpu, place.node).name }));
  const phrases = holders.map(({ verb, file, task }) => {
    const alike = holders.filter((each) => each.verb === verb && each.file === file && each.task === task);
    return `${plural(alike.length, verb)} of ${file} by ${taskInWords(cpu.name, task)}`;
  });
  return listOf([...new Set(phrases)], 'and');
}

function failureInWords({ service, file, times }: ErrorRun): string {
  return service === SERVICE.write && times > 1
    ? `its writes of ${file} are failing`
    : `its last ${SERVICE_NAMES[service] ?? 'use'} of ${file} failed`;
}

/** The more urgent task that has the processor, if this one is ready for it. */
export function rivalOf(cpu: SiteCpu, task: Task): Task | undefined {
  const current: Task | undefined = cpu.tasks[cpu.current];
  return task.state === 'ready' && current && priorityOf(cpu, current) < priorityOf(cpu, task)
    ? current
    : undefined;
}

function whatItDoes(state: SiteState, { cpu, known }: ProgramAt, task: Task, timeNs: number): string {
  if (cpu.state !== 'running') return `${cpu.name} is not running`;
  const places = nodesOf(cpu, task);
  for (const place of places) {
    const obstacle = nodeObstacle(state, cpu, place);
    if (!obstacle) continue;
    const { verb, file } = requestOf(cpu, place);
    const holders = place.at === 'link' && awaitsCredit(cpu, place) && holdersOfSlots(cpu, place.unit);
    const slot = holders ? ` waits for a slot, behind ${holders}, and` : ' waits, because';
    return `its ${verb} of ${file}${slot} ${obstacle.text}`;
  }
  // A program in quick return polls for its request, so any that it has out may be what it waits for.
  const awaited = places.find(({ node }) => uftOf(cpu, node) === task.awaitedUft) ?? places.at(0);
  if (awaited) {
    const { verb, file } = requestOf(cpu, awaited);
    return `${whereItIs(cpu, task)}, and its ${verb} of ${file} has not yet ended`;
  }
  const rival = rivalOf(cpu, task);
  if (rival) return `it waits for the processor, which the more urgent ${rival.name} has`;
  // A sleep is asked for in R2. A short one is only part of a loop.
  const sleepNs = task.state === 'sleeping' ? task.registers[2] * MS : 0;
  if (sleepNs >= timeNs) return `it sleeps for ${duration(sleepNs)} at ${placeInWords(task, task.pc)}`;
  // A program whose writes fail is silent for that reason, and the loop that it is found in is only its usual wait.
  const failedWrite = known.errors.find(({ service }) => service === SERVICE.write);
  return failedWrite ? failureInWords(failedWrite) : whereItIs(cpu, task);
}

/** What has changed around the program, which may be why. */
function circumstances(supplies: SupplyChains, program: ProgramAt): string[] {
  const { cpu, known } = program;
  const suppliers = supplies.suppliersOf(program);
  const gone = suppliers.filter(({ known: { status, files } }) => status === 'retired' && files.length > 0);
  const strays = cpu.work.names.filter(({ by, within, removed }) => by === 'OP' && !within && !removed);
  const garbles = [program, ...suppliers].flatMap((each) => garbleOfProgram(each.cpu, each.known.task) ?? []);
  return [
    ...garbles.slice(0, 1).map((garble) => mishapInWords(garble)),
    ...known.errors.slice(0, 1).map(failureInWords),
    ...gone.map(
      (each) => `${taskInWords(each.cpu.name, each.known.task)}, which may have fed it, is no longer run`,
    ),
    ...(suppliers.length > 0 ? strays : []).map(
      ({ array, offset }) => `the array ${array} was named by hand, at ${hex(offset)}`,
    ),
  ];
}

export function silenceInWords(supplies: SupplyChains, program: ProgramAt): string {
  const { cpu, known } = program;
  const sinceNs = silentSinceNs(known);
  const since = `${sinceNs === known.output.lastNs ? '' : 'it started, when '}the clock read ${(sinceNs / SECOND).toFixed(1)} s`;
  const task = findTask(cpu, known.task) as Task;
  const { timeNs } = known.watchdog as Watchdog;
  const clauses = [
    `it should write at least every ${duration(timeNs)}, and has not since ${since}`,
    whatItDoes(supplies.state, program, task, timeNs),
    ...circumstances(supplies, program),
  ];
  return [...new Set(clauses)].join('; ');
}
