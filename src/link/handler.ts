// The link handler: one handshake, for MAX and non-MAX CPUs alike. "Lines" are select lines 12-15 as a number.
//
//      originator                                     receiver
//   1  word 3 = lines = 3, 5 or 7; pass 2     ──>
//   2                                         <──     word 3 = lines = 2, 4 or 6; pass 2
//   3  lines = 8; register I/O; pass 3        ──>
//   4                                         <──     lines = 8; listens; pass 3
//   5  eight words, counted in word 8         ══>
//   6                                         <──     takes a buffer, arms its DMP; lines = 0
//   7  DMP of the block, counted once more    <═>
//   8  lines = 0; the node leaves the queue           for I/O, sets L$BUSY
//
// passes.ts chooses each step; originator.ts and receiver.ts give the words their meaning. A handler sees only
// its own core and its own port.
import { driveLines, serviceInterrupt, startTransfer } from '../hardware/cable.js';
import { carriedLines } from '../hardware/malfunctions.js';
import { FAR_DMP_ARMED, FAR_REFUSED, LINE_12, LINES_13_TO_15, NONE, type Port } from '../hardware/port.js';
import type { ControllerTables, LinkCpu, LinkSystem } from './cpu.js';
import type { HandlerEvent, HandshakeStep } from './events.js';
import { armOriginator, endOriginated, stageHeader } from './originator.js';
import { checkPdt, nextStep, operationIn, passOf, type Step } from './passes.js';
import { nextToSend, operationFor } from './queue.js';
import { armReceiver, endReceived, reserveRecord } from './receiver.js';
import { complement, HEADER, HEADER_WORDS, isRequest, LINK_PDT, OPERATION, PASS_THREE } from './tables.js';
import { checkSeal, parameters, scratchRecord } from './work-area.js';

function eventOf(t: number, cpu: LinkCpu, port: Port, changed: boolean, step: HandshakeStep): HandlerEvent {
  const link = cpu.tables.controllers[port.unit];
  return {
    t,
    type: changed ? 'select' : 'handler',
    cpu: cpu.name,
    link: port.link,
    lines: port.lines,
    word3: operationIn(cpu, link),
    pass: passOf(cpu, link),
    step,
  };
}

/** The select command. Every step gives one, whether or not the lines change, unless it only arms the DMP. */
export function select(sys: LinkSystem, cpu: LinkCpu, port: Port, lines: number, step: HandshakeStep): void {
  const changed = driveLines(sys, port, lines);
  if (!sys.countHandshake()) return;
  // This is for the log alone. The handler does not know what the cable makes of its lines.
  const sensed = carriedLines(port);
  if (sensed === lines) sys.emitHandshake(eventOf(sys.clock.nowNs, cpu, port, changed, step));
  else sys.emitHandshake({ ...eventOf(sys.clock.nowNs, cpu, port, changed, step), sensed });
}

function enterPassThree(cpu: LinkCpu, link: ControllerTables): void {
  cpu.core[link.pdt + LINK_PDT.flags] |= PASS_THREE;
  cpu.core[link.pdt + LINK_PDT.wordCount] = 0;
}

function loadRegister(cpu: LinkCpu, port: Port, record: number, index: number): void {
  if (record !== scratchRecord(cpu.tables.controllers[port.unit])) checkSeal(cpu, record);
  port.register = cpu.core[record + HEADER[index]];
}

function terminate(sys: LinkSystem, cpu: LinkCpu, port: Port, link: ControllerTables): void {
  const { core } = cpu;
  const operation = operationIn(cpu, link);
  const hasBlockMoved = core[link.pdt + LINK_PDT.wordCount] > HEADER_WORDS;
  core[link.pdt + LINK_PDT.status] = OPERATION.none;
  core[link.pdt + LINK_PDT.flags] &= ~PASS_THREE;
  select(sys, cpu, port, 0, 'terminate');
  if (isRequest(operation))
    endOriginated(
      sys,
      cpu,
      port,
      operation,
      hasBlockMoved || (port.dmpBytes === 0 && !(port.sampled & FAR_REFUSED)),
    );
  else endReceived(sys, cpu, port, operation);
  // Ruling 3, look again: a request that came while this end was busy will raise no second interrupt.
  port.interrupted = true;
}

function takeStep(sys: LinkSystem, cpu: LinkCpu, port: Port, step: Step, sensed: number): void {
  const { core } = cpu;
  const link = cpu.tables.controllers[port.unit];
  const { pdt } = link;
  switch (step) {
    case 'request': {
      const node = (core[pdt + LINK_PDT.current] = nextToSend(cpu, link) ?? 0);
      core[pdt + LINK_PDT.wordCount] = 0;
      return select(sys, cpu, port, (core[pdt + LINK_PDT.status] = operationFor(cpu, node)), step);
    }
    case 'grant':
    case 'yield': {
      // A slave's own node stays in the queue, to be asked for again afterwards.
      const request = sensed & LINES_13_TO_15;
      core[pdt + LINK_PDT.current] = core[pdt + LINK_PDT.wordCount] = 0;
      reserveRecord(cpu, link, request);
      return select(sys, cpu, port, (core[pdt + LINK_PDT.status] = complement(request)), step);
    }
    case 'send':
      stageHeader(cpu, link);
      enterPassThree(cpu, link);
      loadRegister(cpu, port, parameters(cpu, link), 0);
      return select(sys, cpu, port, LINE_12, step);
    case 'receive':
      enterPassThree(cpu, link);
      port.listening = true;
      return select(sys, cpu, port, LINE_12, step);
    case 'block':
      if (armOriginator(cpu, port, (sensed & FAR_DMP_ARMED) !== 0)) return;
      return terminate(sys, cpu, port, link);
    case 'terminate':
      return terminate(sys, cpu, port, link);
  }
}

/** The end of a service interrupt: acts on the lines as they were when it was entered (ruling 2). */
export function endPass(sys: LinkSystem, cpu: LinkCpu, port: Port): void {
  const sensed = port.sampled;
  checkPdt(cpu, port);
  const step = nextStep(cpu, port, sensed);
  if (step) takeStep(sys, cpu, port, step, sensed);
  port.sampled = NONE;
  if (step) startTransfer(sys, cpu, port);
  if (port.interrupted) serviceInterrupt(sys, cpu, port);
}

/** Counts a word or the block in PDT word 8. */
function countTransfer(cpu: LinkCpu, port: Port): number {
  const counted = ++cpu.core[cpu.tables.linkPdts[port.unit] + LINK_PDT.wordCount];
  if (counted > HEADER_WORDS) checkPdt(cpu, port);
  return counted;
}

/** Data interrupt at the originator: the far end has taken a word. `word` is what arrived, and is only logged. */
export function wordSent(sys: LinkSystem, cpu: LinkCpu, port: Port, word: number): void {
  const record = parameters(cpu, cpu.tables.controllers[port.unit]);
  const index = countTransfer(cpu, port);
  const t = sys.clock.nowNs;
  cpu.lastAddress = record + (HEADER[index - 1] ?? 0);
  if (sys.countHandshake())
    sys.emitHandshake({ t, type: 'word', cpu: cpu.name, link: port.link, index, word });
  port.sent[(index - 1) % HEADER_WORDS] = word;
  if (index < HEADER_WORDS) loadRegister(cpu, port, record, index);
  else sys.emit({ t, type: 'header', cpu: cpu.name, link: port.link, words: port.sent.slice() });
}

/** Data interrupt at the receiver. */
export function wordReceived(sys: LinkSystem, cpu: LinkCpu, port: Port, word: number): void {
  const record = parameters(cpu, cpu.tables.controllers[port.unit]);
  const index = countTransfer(cpu, port);
  cpu.lastAddress = record + (HEADER[index - 1] ?? 0);
  cpu.core[cpu.lastAddress] = word;
  if (index < HEADER_WORDS) return;
  port.listening = false;
  armReceiver(sys, cpu, port);
  select(sys, cpu, port, 0, 'ready');
  if (port.dmp === 'off') serviceInterrupt(sys, cpu, port);
}

/** Data interrupt at either end: the DMP has finished. */
export function blockMoved(sys: LinkSystem, cpu: LinkCpu, port: Port): void {
  countTransfer(cpu, port);
  serviceInterrupt(sys, cpu, port);
}
