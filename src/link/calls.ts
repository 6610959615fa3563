// The two ways in which a program calls the link software: REX #44, and without MAX the subroutine LINK.
import { hex } from '../base/hex.js';
import { peek } from '../hardware/core.js';
import { opcodeOf } from '../hardware/opcodes.js';
import { TIMING } from '../hardware/timing.js';
import { WORD_MASK } from '../hardware/words.js';
import type { Task } from '../max/cpu.js';
import { OPTION_BIT, SERVICE, serviceOf } from '../max/services.js';
import { abortTask } from '../max/tasks.js';
import { failTask, proceed, trap, UFT_REGISTER } from '../max/traps.js';
import { nameArray, namingObstacle, removeArrays } from './arrays.js';
import type { LinkCpu, LinkSystem } from './cpu.js';
import { callLink } from './queue.js';

/** The three words of the call, the five of the node, and two of the UFT. */
const LINK_CYCLES = 10;

const RETURN_REGISTER = 8;

function arrayService(sys: LinkSystem, cpu: LinkCpu, task: Task, removing: boolean): void {
  const [, , name, address] = task.registers;
  const obstacle = removing ? undefined : namingObstacle(cpu, name);
  if (obstacle) return failTask(sys, cpu, task, obstacle);
  proceed(cpu, task, 1);
  if (removing) removeArrays(sys, cpu, task, name);
  else nameArray(sys, cpu, name, address);
}

/** LINK returns to the word after the three that follow the call, and changes no register. */
function runLinkSubroutine(sys: LinkSystem, cpu: LinkCpu, task: Task): void {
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

/** A program stands in front of something that the processor cannot do. What is not the link's is the executive's. */
export function linkTrap(sys: LinkSystem, cpu: LinkCpu): void {
  const task = cpu.tasks[cpu.current];
  // The word at LINK's entry is 0, which is HLT, so a call to it traps.
  if (!cpu.max && task.pc === cpu.tables.linkEntry) return runLinkSubroutine(sys, cpu, task);
  const word = cpu.core[task.pc];
  const namesArray = serviceOf(word) === SERVICE.nameArray && opcodeOf(word)?.mnemonic === 'REX';
  if (namesArray && cpu.tables.adrex) arrayService(sys, cpu, task, (word & OPTION_BIT) !== 0);
  else trap(sys, cpu);
}
