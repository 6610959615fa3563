// The names that stand for addresses in one CPU.
import { namedArrays } from '../link/arrays.js';
import type { SiteCpu } from './state.js';

/** Where two things have one name, the later entry wins. */
export function symbolsOf(cpu: SiteCpu): Map<string, number> {
  const { tables } = cpu;
  const symbols = new Map<string, number>();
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
  for (const [name, address] of namedArrays(cpu)) symbols.set(name, address);
  return symbols;
}
