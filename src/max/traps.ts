// What the executive does when a program reaches a REX, or something that it cannot execute.
import { hex } from '../base/hex.js';
import { MS } from '../base/time.js';
import { Due } from '../hardware/clock.js';
import { peek } from '../hardware/core.js';
import { STATUS } from '../hardware/devices/status.js';
import { schedule } from '../hardware/machine.js';
import { Instruction, opcodeOf } from '../hardware/opcodes.js';
import { TIMING } from '../hardware/timing.js';
import { WORD_MASK } from '../hardware/words.js';
import { type MaxCpu, NOBODY, type System, type Task } from './cpu.js';
import { hasUnusedNode } from './nodes.js';
import { rex } from './rex.js';
import { dispatch } from './scheduler.js';
import { movesData, OPTION_BIT, SERVICE, serviceOf } from './services.js';
import { UFT } from './tables.js';
import { abortTask, endTask } from './tasks.js';
import { nodesUsing } from './whereabouts.js';

export const UFT_REGISTER = 2;

/** Moves the task on past so many words of its program, at a cycle each. */
export function proceed(cpu: MaxCpu, task: Task, words: number): void {
  task.pc = (task.pc + words) & WORD_MASK;
  cpu.nextInstructionNs += words * TIMING.cycleNs;
}

export function failTask(sys: System, cpu: MaxCpu, task: Task, why: string): void {
  abortTask(sys, cpu, task, `${why} at ${hex(task.pc)}`);
}

function suspend(sys: System, cpu: MaxCpu, task: Task, awaitedUft: number): void {
  task.state = 'waiting';
  task.awaitedUft = awaitedUft;
  dispatch(sys, cpu);
}

function isBusy(cpu: MaxCpu, uft: number): boolean {
  return (peek(cpu.core, uft + UFT.status) & STATUS.busy) !== 0;
}

function inputOutput(sys: System, cpu: MaxCpu, task: Task, service: number): void {
  const { core } = cpu;
  const uft = task.registers[UFT_REGISTER];
  const inUse = isBusy(cpu, uft) && nodesUsing(cpu, uft).length > 0;
  // The task takes this same REX again after the next system event.
  if (inUse || !hasUnusedNode(cpu, task)) return suspend(sys, cpu, task, NOBODY);
  const call = { rex: service, uft, buffer: peek(core, task.pc + 1), count: peek(core, task.pc + 2) };
  proceed(cpu, task, movesData(service) ? 3 : 1);
  rex(sys, cpu, task, call);
  if (!(service & OPTION_BIT) && isBusy(cpu, uft)) suspend(sys, cpu, task, uft);
}

function sleep(sys: System, cpu: MaxCpu, task: Task, milliseconds: number): void {
  proceed(cpu, task, 1);
  if (milliseconds === 0) return suspend(sys, cpu, task, NOBODY);
  task.state = 'sleeping';
  schedule(sys, cpu, Due.Wake, task.index, milliseconds * MS);
  dispatch(sys, cpu);
}

function executiveService(sys: System, cpu: MaxCpu, task: Task, service: number): void {
  if (serviceOf(service) <= SERVICE.home) return inputOutput(sys, cpu, task, service);

  if (service === SERVICE.sleep) return sleep(sys, cpu, task, task.registers[2]);
  if (service === SERVICE.abort) return failTask(sys, cpu, task, 'it asked for that by REX #13');
  if (service !== SERVICE.exit)
    return failTask(sys, cpu, task, `unimplemented service REX ${hex(service, 2)}`);
  proceed(cpu, task, 1);
  endTask(sys, cpu, task);
}

export function trap(sys: System, cpu: MaxCpu): void {
  const task = cpu.tasks[cpu.current];

  const word = cpu.core[task.pc];
  const opcode = opcodeOf(word);
  if (!opcode) return failTask(sys, cpu, task, `bad opcode ${hex(word)}`);
  if (opcode.instruction === Instruction.Divide) return failTask(sys, cpu, task, 'division by zero');
  if (opcode.mnemonic === 'REX') {
    return cpu.max
      ? executiveService(sys, cpu, task, word & 0xff)
      : failTask(sys, cpu, task, 'a REX with no MAX to serve it');
  }
  // The only trap that is left is HLT.
  proceed(cpu, task, 1);
  endTask(sys, cpu, task);
}
