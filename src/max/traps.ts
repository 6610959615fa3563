// What the executive does when a program reaches a REX, a call to LINK, or something that it cannot execute.
import { Due } from '../hardware/clock.js';
import { peek } from '../hardware/core.js';
import { schedule } from '../hardware/machine.js';
import { Instruction, opcodeOf } from '../hardware/opcodes.js';
import { Burst, runBurst } from '../hardware/processor.js';
import { MS, TIMING } from '../hardware/timing.js';
import { hex, WORD_MASK } from '../hardware/words.js';
import { nameArray, namingObstacle, removeArrays } from '../link/arrays.js';
import { callLink } from '../link/queue.js';
import type { SiteCpu, SiteSystem } from '../site/state.js';
import { NOBODY, type Task } from './cpu.js';
import { hasUnusedNode, uftOf } from './nodes.js';
import { rex } from './rex.js';
import { dispatch } from './scheduler.js';
import { movesData, OPTION_BIT, SERVICE, serviceOf, STATUS } from './services.js';
import { UFT } from './tables.js';
import { abortTask, endTask } from './tasks.js';
import { nodesInUse } from './whereabouts.js';

/** The three words of the call, the five of the node, and two of the UFT. */
const LINK_CYCLES = 10;
const UFT_REGISTER = 2;
const RETURN_REGISTER = 8;

function proceed(cpu: SiteCpu, task: Task, words: number): void {
  task.pc = (task.pc + words) & WORD_MASK;
  cpu.nextInstructionNs += words * TIMING.cycleNs;
}

function fail(sys: SiteSystem, cpu: SiteCpu, task: Task, why: string): void {
  abortTask(sys, cpu, task, `${why} at ${hex(task.pc)}`);
}

function suspend(sys: SiteSystem, cpu: SiteCpu, task: Task, awaitedUft: number): void {
  task.state = 'waiting';
  task.awaitedUft = awaitedUft;
  dispatch(sys, cpu);
}

function isBusy(cpu: SiteCpu, uft: number): boolean {
  return (peek(cpu.core, uft + UFT.status) & STATUS.busy) !== 0;
}

function inputOutput(sys: SiteSystem, cpu: SiteCpu, task: Task, service: number): void {
  const { core } = cpu;
  const uft = task.registers[UFT_REGISTER];
  const inUse = isBusy(cpu, uft) && nodesInUse(cpu).some(({ node }) => uftOf(cpu, node) === uft);
  // The task takes this same REX again after the next system event.
  if (inUse || !hasUnusedNode(cpu, task)) return suspend(sys, cpu, task, NOBODY);
  const call = { rex: service, uft, buffer: peek(core, task.pc + 1), count: peek(core, task.pc + 2) };
  proceed(cpu, task, movesData(service) ? 3 : 1);
  rex(sys, cpu, task, call);
  if (!(service & OPTION_BIT) && isBusy(cpu, uft)) suspend(sys, cpu, task, uft);
}

function arrayService(sys: SiteSystem, cpu: SiteCpu, task: Task, removing: boolean): void {
  const [, , name, address] = task.registers;
  const obstacle = removing ? undefined : namingObstacle(cpu, name);
  if (obstacle) return fail(sys, cpu, task, obstacle);
  proceed(cpu, task, 1);
  if (removing) removeArrays(sys, cpu, task, name);
  else nameArray(sys, cpu, name, address);
}

function sleep(sys: SiteSystem, cpu: SiteCpu, task: Task, milliseconds: number): void {
  proceed(cpu, task, 1);
  if (milliseconds === 0) return suspend(sys, cpu, task, NOBODY);
  task.state = 'sleeping';
  schedule(sys, cpu, Due.Wake, task.index, milliseconds * MS);
  dispatch(sys, cpu);
}

function executiveService(sys: SiteSystem, cpu: SiteCpu, task: Task, service: number): void {
  if (serviceOf(service) <= SERVICE.home) return inputOutput(sys, cpu, task, service);
  if (serviceOf(service) === SERVICE.nameArray && cpu.tables.adrex)
    return arrayService(sys, cpu, task, service >= OPTION_BIT);
  if (service === SERVICE.sleep) return sleep(sys, cpu, task, task.registers[2]);
  if (service === SERVICE.abort) return fail(sys, cpu, task, 'it asked for that by REX #13');
  if (service !== SERVICE.exit) return fail(sys, cpu, task, `unimplemented service REX ${hex(service, 2)}`);
  proceed(cpu, task, 1);
  endTask(sys, cpu, task);
}

/** Returns to the word after the three that follow the call, and changes no register. */
function link(sys: SiteSystem, cpu: SiteCpu, task: Task): void {
  const { core } = cpu;
  const from = task.registers[RETURN_REGISTER];
  const operation = peek(core, from);
  if (operation > SERVICE.home) {
    return abortTask(
      sys,
      cpu,
      task,
      `LINK takes operations 0 to 8, not the ${hex(operation)} at ${hex(from)}`,
    );
  }
  const uft = task.registers[UFT_REGISTER];
  callLink(sys, cpu, task, {
    rex: operation,
    uft,
    buffer: peek(core, from + 1),
    count: peek(core, from + 2),
  });
  task.pc = (from + 3) & WORD_MASK;
  cpu.nextInstructionNs += LINK_CYCLES * TIMING.cycleNs;
}

export function trap(sys: SiteSystem, cpu: SiteCpu): void {
  const task = cpu.tasks[cpu.current];
  if (!cpu.max && task.pc === cpu.tables.linkEntry) return link(sys, cpu, task);
  const word = cpu.core[task.pc];
  const opcode = opcodeOf(word);
  if (!opcode) return fail(sys, cpu, task, `bad opcode ${hex(word)}`);
  if (opcode.instruction === Instruction.Divide) return fail(sys, cpu, task, 'division by zero');
  if (opcode.mnemonic === 'REX') {
    return cpu.max
      ? executiveService(sys, cpu, task, word & 0xff)
      : fail(sys, cpu, task, 'a REX with no MAX to serve it');
  }
  proceed(cpu, task, 1);
  endTask(sys, cpu, task);
}

const panelBurst = new Burst();

/** The panel's STEP: one instruction on a halted CPU. It takes no virtual time. */
export function singleInstruction(sys: SiteSystem, cpu: SiteCpu): void {
  const task = cpu.tasks[cpu.current];
  if (!task || cpu.state !== 'halted') return;
  const { nextInstructionNs } = cpu;
  panelBurst.pc = task.pc;
  runBurst(panelBurst, cpu.core, task.registers, cpu.switches, 1);
  task.pc = panelBurst.pc;
  if (panelBurst.trapped) trap(sys, cpu);
  cpu.nextInstructionNs = nextInstructionNs;
}
