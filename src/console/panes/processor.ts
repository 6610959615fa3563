// The parts of a front panel that belong to the processor: address and data lamps, switches and registers.
import { hex } from '../../hardware/words.js';
import { NOBODY } from '../../max/cpu.js';
import { nextInstruction, registerRows } from '../../operator/views/processor.js';
import type { SiteCpu } from '../../site/state.js';
import type { App } from '../app.js';
import { type Line, span } from '../text.js';
import { bank, lamps } from './lamps.js';

function hasProgram(cpu: SiteCpu): boolean {
  return cpu.tasks[cpu.shown].program !== null;
}

/** The word last examined, until the site moves on; else the program counter; else the last word that I/O used. */
function lampAddress({ seat, state }: App, cpu: SiteCpu): number {
  const { examined } = seat;
  if (
    examined?.cpu === cpu.index &&
    (cpu.state !== 'running' || examined.t === state.clock.nowNs) &&
    examined.pc === cpu.tasks[cpu.shown].pc
  ) {
    return examined.address;
  }
  return cpu.current === NOBODY ? cpu.lastAddress : cpu.tasks[cpu.current].pc;
}

export function examineSwitches(app: App, cpu: SiteCpu): void {
  app.run(`examine ${hex(cpu.switches)}`);
}

export function depositSwitches(app: App, cpu: SiteCpu): void {
  const { examined } = app.seat;
  if (examined?.cpu === cpu.index) app.run(`deposit ${hex(examined.address)} ${hex(cpu.switches)}`);
  else
    app.say(
      'DEP stores the switches in the word last examined. Set them to an address and press EXAM first.',
      'warn',
    );
}

export function lampRows(app: App, cpu: SiteCpu): Line[] {
  const address = lampAddress(app, cpu);
  const row = (label: string, glyphs: Line, word: number): Line => [
    span(label.padEnd(5), 'dim'),
    ...glyphs,
    span(` ${hex(word)}`),
  ];
  const switches = bank(16, (mask) =>
    span(cpu.switches & mask ? '▲' : '▽', cpu.switches & mask ? 'title' : 'unlit', () => {
      app.select(cpu.index);
      app.run(`switches ${hex(cpu.switches ^ mask)}`);
    }),
  );
  return [
    row('ADDR', lamps(address, 16), address),
    row('DATA', lamps(cpu.core[address], 16), cpu.core[address]),
    row('SW', switches, cpu.switches),
  ];
}

export function instructionLine(cpu: SiteCpu): Line {
  return hasProgram(cpu) ? [span(nextInstruction(cpu), 'echo')] : [];
}

export function toggleRegisters(app: App): void {
  app.update((ui) => (ui.highRegisters = !ui.highRegisters));
}

/** Eight at a time. A click shows the other eight. */
export function registersLine(app: App, cpu: SiteCpu): Line {
  return hasProgram(cpu)
    ? [span(registerRows(cpu)[app.ui.highRegisters ? 1 : 0], 'dim', () => toggleRegisters(app))]
    : [];
}
