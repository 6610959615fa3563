// What crosses between two ports, and when. This is all that the two handlers of a link share.
// Words and blocks are interlocked: they wait while the cable is out or either CPU is stopped (ruling 10).
import { Due } from './clock.js';
import { moveBytes, readWords } from './core.js';
import { cancel, type Hardware, type Machine, schedule } from './machine.js';
import { carriedLines } from './malfunctions.js';
import { type Cable, FAR_DMP_ARMED, FAR_REFUSED, type Garble, NONE, type Port } from './port.js';
import { TIMING } from './timing.js';
import { WORD_MASK, wordsFor } from './words.js';

/** Enough of a block for an event to show a whole card. */
const HEAD_WORDS = 40;
const LEFT_BYTE = 0xff00;

type Wires = Pick<Hardware, 'cpus' | 'cables'>;

export function farPort(hw: Wires, port: Port): Port {
  return hw.cpus[port.farCpu].ports[port.farPort];
}

export function endsOf<Cpu extends Machine>(
  hw: Pick<Hardware<Cpu>, 'cpus' | 'cables'>,
  cable: Cable,
): [Cpu, Port][] {
  const cpu = hw.cpus[cable.cpu];
  const port = cpu.ports[cable.port];
  return [
    [cpu, port],
    [hw.cpus[port.farCpu], farPort(hw, port)],
  ];
}

/** The far end's select lines, and whether its DMP is armed or it has refused the block. */
export function sense(hw: Wires, port: Port): number {
  if (!hw.cables[port.cable].plugged) return port.latched;
  const far = farPort(hw, port);
  return carriedLines(far) | (far.dmp === 'off' ? 0 : FAR_DMP_ARMED) | (far.refused ? FAR_REFUSED : 0);
}

/** Enters a handler pass, which samples the far lines now and acts on them when it ends (ruling 2). */
export function serviceInterrupt(hw: Hardware, cpu: Machine, port: Port): void {
  port.interrupted = port.sampled !== NONE || cpu.state !== 'running';
  if (port.interrupted) return;
  port.sampled = sense(hw, port);
  schedule(hw, cpu, Due.Pass, port.unit, TIMING.passNs);
}

/** Returns whether the lines that this end drives changed. The far end is interrupted only if it can sense that. */
export function driveLines(hw: Hardware, port: Port, lines: number): boolean {
  if (port.lines === lines) return false;
  const sensed = carriedLines(port) !== carriedLines(port, lines);
  port.lines = lines;
  if (sensed && hw.cables[port.cable].plugged) serviceInterrupt(hw, hw.cpus[port.farCpu], farPort(hw, port));
  return true;
}

/** Sticks or frees lines of this port by `change`. To the far end, that is like any other change of the lines. */
export function alterLines(hw: Hardware, port: Port, change: () => void): void {
  const before = carriedLines(port);
  change();
  const lines = carriedLines(port);
  if (lines === before || !hw.cables[port.cable].plugged) return;
  const farCpu = hw.cpus[port.farCpu];
  hw.emit({ t: hw.clock.nowNs, type: 'sense', cpu: farCpu.name, link: port.link, lines });
  serviceInterrupt(hw, farCpu, farPort(hw, port));
}

/** What `from` has to send and `to` is ready to take. */
export function readyTransfer(from: Port, to: Port): Due.Word | Due.Dmp | undefined {
  if (from.register !== NONE && to.listening) return Due.Word;
  return from.dmp === 'out' && to.dmp === 'in' ? Due.Dmp : undefined;
}

function startFrom(hw: Hardware, cpu: Machine, from: Port, to: Port): boolean {
  const kind = readyTransfer(from, to);
  if (kind === undefined) return false;
  const delayNs = kind === Due.Word ? TIMING.registerWordNs : wordsFor(from.dmpBytes) * TIMING.dmpWordNs;
  schedule(hw, cpu, kind, from.unit, delayNs);
  return true;
}

/** Starts whatever both ends are ready for, in either direction. */
export function startTransfer(hw: Hardware, cpu: Machine, port: Port): void {
  const cable = hw.cables[port.cable];
  const farCpu = hw.cpus[port.farCpu];
  if (cable.moving || !cable.plugged || cpu.state !== 'running' || farCpu.state !== 'running') return;
  const far = farCpu.ports[port.farPort];
  cable.moving = startFrom(hw, cpu, port, far) || startFrom(hw, farCpu, far, port);
}

/** Takes back the word or block in flight. It is sent again, whole, if both ends are still ready later. */
export function stopTransfer(hw: Hardware, cable: Cable): void {
  cable.moving = false;
  for (const [cpu, { unit }] of endsOf(hw, cable))
    for (const kind of [Due.Word, Due.Dmp]) cancel(hw, cpu, kind, unit);
}

/** The far end takes the word in this port's register. */
export function deliverWord(hw: Hardware, port: Port): number {
  const word = port.register;
  port.register = NONE;
  hw.cables[port.cable].moving = false;
  return word;
}

/** `garbles` count their words from 0, at the start of the block. */
export function deliverBlock(hw: Hardware, cpu: Machine, port: Port, garbles: readonly Garble[]): undefined {
  const farCpu = hw.cpus[port.farCpu];
  const far = farPort(hw, port);
  const count = wordsFor(port.dmpBytes);
  const bytes = Math.min(far.dmpBytes, 2 * count);
  moveBytes(cpu.core, port.dmpAddress, farCpu.core, far.dmpAddress, bytes);
  cpu.lastAddress = port.dmpAddress;
  farCpu.lastAddress = far.dmpAddress;
  port.dmp = far.dmp = 'off';
  hw.cables[port.cable].moving = false;
  const head = readWords(cpu.core, port.dmpAddress, Math.min(count, HEAD_WORDS));
  for (const { word, mask } of garbles) {
    if (word < head.length) head[word] ^= mask;
    // Ruling 9: of an odd count's last word, only the left byte is stored.
    const stored = 2 * word + 1 === bytes ? mask & LEFT_BYTE : mask;
    if (2 * word < bytes) farCpu.core[(far.dmpAddress + word) & WORD_MASK] ^= stored;
  }
  hw.emit({ t: hw.clock.nowNs, type: 'dmp', cpu: cpu.name, link: port.link, count, head });
}

export function setPlugged(hw: Hardware, cable: Cable, plugged: boolean): void {
  if (cable.plugged === plugged) return;
  const ends = endsOf(hw, cable);
  for (const [, port] of ends) port.latched = plugged ? 0 : sense(hw, port);
  cable.plugged = plugged;
  hw.emit({ t: hw.clock.nowNs, type: 'cable', link: cable.name, change: plugged ? 'plugged' : 'unplugged' });
  if (!plugged) return stopTransfer(hw, cable);
  for (const [cpu, port] of ends) serviceInterrupt(hw, cpu, port);
  startTransfer(hw, ...ends[0]);
}
