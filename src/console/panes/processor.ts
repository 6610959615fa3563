// The parts of a front panel that belong to the processor: address and data lamps, switches and registers.
import { hex } from '../../base/hex.js';
import { type CpuName, type Panel, panelOf, type ProcessorView } from '../../operator/views/panel.js';
import type { App } from '../app.js';
import { type Line, span } from '../text.js';
import { bank, lamps } from './lamps.js';

export function examineSwitches(app: App, cpu: CpuName): void {
  app.run(`examine ${hex(panelOf(app.seat, cpu.index).switches)}`);
}

export function depositSwitches(app: App, cpu: CpuName): void {
  const { examined } = app.seat;
  if (examined?.cpu === cpu.index)
    app.run(`deposit ${hex(examined.address)} ${hex(panelOf(app.seat, cpu.index).switches)}`);
  else
    app.say(
      'DEP stores the switches in the word last examined. Set them to an address and press EXAM first.',
      'warn',
    );
}

export function lampRows(app: App, cpu: Panel, { address, data }: ProcessorView): Line[] {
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
    row('DATA', lamps(data, 16), data),
    row('SW', switches, cpu.switches),
  ];
}

export function instructionLine({ program }: ProcessorView): Line {
  return program ? [span(`Next: ${program.instruction}`, 'dim')] : [];
}

export function toggleRegisters(app: App): void {
  app.update((ui) => (ui.highRegisters = !ui.highRegisters));
}

/** Eight at a time. A click shows the other eight. */
export function registersLine(app: App, { program }: ProcessorView): Line {
  return program
    ? [span(program.registers[app.ui.highRegisters ? 1 : 0], 'dim', () => toggleRegisters(app))]
    : [];
}
