// Whether a handshake can finish, judged by asking each handler what it would do next. A halted CPU is taken to
// be about to run again: halting alone hangs nothing.
import { endsOf, readyTransfer, sense } from '../hardware/cable.js';
import { CpuFault } from '../hardware/machine.js';
import { type Cable, NONE, type Port } from '../hardware/port.js';
import { isMaster, nextStep, operationIn, passOf } from '../link/passes.js';
import { isRequest, LINK_PDT, OPERATION } from '../link/tables.js';
import { freeSlot } from '../link/work-area.js';
import type { SiteCpu, SiteState } from '../site/state.js';

export interface Hang {
  /** An end that is in mid-handshake. */
  cpu: SiteCpu;
  cause: string;
  /** Undefined when only clearing both ends will do. */
  cure?: string;
}

function wouldMove(state: SiteState, cpu: SiteCpu, port: Port): boolean {
  if (cpu.state === 'faulted') return false;
  try {
    if (port.sampled !== NONE && nextStep(cpu, port, port.sampled)) return true;
    return (
      (port.interrupted || cpu.state === 'halted') && nextStep(cpu, port, sense(state, port)) !== undefined
    );
  } catch (error) {
    if (error instanceof CpuFault) return false;
    throw error;
  }
}

function explain(state: SiteState, cable: Cable, ends: [SiteCpu, Port][]): Omit<Hang, 'cpu'> {
  if (!cable.plugged) return { cause: 'its cable is unplugged', cure: `plug ${cable.name}` };
  const sides = ends.map(([cpu, port]) => {
    const link = cpu.tables.controllers[port.unit];
    const waiting = passOf(cpu, link) === 2 ? operationIn(cpu, link) : OPERATION.none;
    return { cpu, port, link, waiting };
  });
  const faulted = sides.find(({ cpu }) => cpu.state === 'faulted');
  if (faulted) return { cause: `${faulted.cpu.name} has stopped on a fault` };
  if (sides.every(({ cpu, link, waiting }) => isRequest(waiting) && isMaster(cpu, link))) {
    const slave =
      sides.find(({ cpu, port }) => !state.spec.cpus[cpu.index].controllers[port.unit].master) ?? sides[0];
    const cure = `${slave.cpu.name}: deposit PDT.${slave.port.name}+${LINK_PDT.flags} 0`;
    return { cause: 'it has two masters, and each waits for the other to give way', cure };
  }
  const full = sides.find(
    ({ cpu, link }, at) => sides[1 - at].waiting === OPERATION.sendIo && freeSlot(cpu, link) === undefined,
  );
  if (full && passOf(full.cpu, full.link) < 3)
    return { cause: `${full.cpu.name} has no free slot for the request` };
  if (sides.every(({ waiting }) => waiting !== OPERATION.none && !isRequest(waiting))) {
    return { cause: 'both ends gave way, as they do when neither is master' };
  }
  return { cause: 'its ends are out of step, as when one is cleared in mid-transfer' };
}

export function hangOf(state: SiteState, cable: Cable): Hang | undefined {
  if (cable.moving) return undefined;
  const ends = endsOf(state, cable);
  const engaged = ends.find(
    ([cpu, port]) => operationIn(cpu, cpu.tables.controllers[port.unit]) !== OPERATION.none,
  );
  if (!engaged || ends.some(([cpu, port]) => wouldMove(state, cpu, port))) return undefined;
  const [[, a], [, b]] = ends;
  const alive = cable.plugged && ends.every(([cpu]) => cpu.state !== 'faulted');
  if (alive && (readyTransfer(a, b) ?? readyTransfer(b, a)) !== undefined) return undefined;
  return { cpu: engaged[0], ...explain(state, cable, ends) };
}
