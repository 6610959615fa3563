// The names that stand for addresses in one CPU.
import { isInProgram, relocate } from '../hardware/program.js';
import { namedArrays } from './arrays.js';
import type { LinkCpu } from './cpu.js';

/** The system's tables, and the named arrays and UFTs: what a program may declare with EXT. */
export function systemSymbols(cpu: LinkCpu): Map<string, number> {
  const { tables } = cpu;
  const symbols = namedArrays(cpu);
  for (const { name, address } of cpu.ufts) symbols.set(name, address);
  if (cpu.max) {
    symbols.set('L$BUSY', tables.lBusy);
    for (const { name, tcb } of cpu.tasks) symbols.set(`TCB.${name}`, tcb);
  } else symbols.set('LINK', tables.linkEntry);
  cpu.devices.forEach(({ name }, unit) => symbols.set(`PDT.${name}`, tables.devicePdts[unit]));
  for (const { name, unit } of cpu.ports) {
    const { pdt, workArea, pool, slots } = tables.controllers[unit];
    symbols.set(`PDT.${name}`, pdt).set(`WORK.${name}`, workArea);
    if (slots > 0) symbols.set(`POOL.${name}`, pool);
  }
  return symbols;
}

/**
 * A program's label hides an array of the same name, and a later task's an earlier's. TASK.LABEL and the operator's
 * UFTs are never hidden.
 */
export function symbolsOf(cpu: LinkCpu): Map<string, number> {
  const symbols = systemSymbols(cpu);
  for (const { name: task, program, bases } of cpu.tasks) {
    for (const [name, value] of Object.entries(program?.symbols ?? {})) {
      symbols.set(name, relocate(value, bases)).set(`${task}.${name}`, relocate(value, bases));
    }
  }
  for (const { name, address } of cpu.ufts) symbols.set(name, address);
  return symbols;
}

/** Address to label, for disassembly. */
export function labelsOf(cpu: LinkCpu): Map<number, string> {
  const labels = new Map<number, string>(cpu.max ? [] : [[cpu.tables.linkEntry, 'LINK']]);
  for (const { program, bases } of cpu.tasks) {
    for (const [name, value] of Object.entries(program?.symbols ?? {})) {
      if (isInProgram(value) && !labels.has(relocate(value, bases))) labels.set(relocate(value, bases), name);
    }
  }
  return labels;
}
