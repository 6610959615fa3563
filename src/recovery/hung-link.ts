// Whether a handshake can finish, judged by asking each handler what it would do next. A halted CPU is taken to
// be about to run again: halting alone hangs nothing.
import { endsOf, readyTransfer, sense } from '../hardware/cable.js';
import { CpuFault } from '../hardware/machine.js';
import { type Cable, NONE, type Port } from '../hardware/port.js';
import { isMaster, nextStep, operationIn, passOf } from '../link/passes.js';
import { isRequest, LINK_PDT, OPERATION, PASS_THREE } from '../link/tables.js';
import { firstFreeSlot } from '../link/work-area.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import { firstDamageCause } from './damage.js';
import type { Cause } from './finding.js';
import type { Step } from './plan/step.js';
import { faultRoot, linkDamaged, mishapRoot, wasCleared } from './roots.js';

export interface Hang {
  /** An end that is in mid-handshake. */
  cpu: SiteCpu;
  /** Finding the cause takes an audit of both ends, which most callers do not need. */
  explain(): Cause;
}

/** Whether the handler at this end has a step to take, on the select lines that it has sampled or is about to. */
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

/** The deposit that makes the deck's slave a slave again, if both ends are master. */
export function undoTwoMasters(state: SiteState, cable: Cable): Step | undefined {
  const ends = endsOf(state, cable);
  if (!ends.every(([cpu, { unit }]) => isMaster(cpu, cpu.tables.controllers[unit]))) return undefined;
  const [cpu, { name, unit }] =
    ends.find(([{ index }, port]) => !state.spec.cpus[index].controllers[port.unit].master) ?? ends[0];
  const flags = cpu.core[cpu.tables.linkPdts[unit] + LINK_PDT.flags];
  return {
    verb: 'deposit',
    cpu: cpu.name,
    symbol: `PDT.${name}`,
    offset: LINK_PDT.flags,
    value: flags & PASS_THREE,
  };
}

/** The cause of a hang: the first that fits, from a pulled cable down to ends that are merely out of step. */
function explain(state: SiteState, cable: Cable, ends: [SiteCpu, Port][]): Cause {
  const { name } = cable;
  if (!cable.plugged)
    return {
      root: { text: `The cable of ${name} is unplugged`, link: name, brief: 'is unplugged' },
      cause: 'its cable is unplugged',
      undo: { verb: 'plug', link: name },
    };
  const cpus = ends.map(([cpu]) => cpu);
  const mayClear = cpus.map(({ index }) => index);
  const sides = ends.map(([cpu, port]) => {
    const link = cpu.tables.controllers[port.unit];
    const waiting = passOf(cpu, link) === 2 ? operationIn(cpu, link) : OPERATION.none;
    return { cpu, link, waiting, record: cpu.records.links[port.unit] };
  });
  const faulted = cpus.find((cpu) => cpu.state === 'faulted');
  // An end that is only asking can ask again once the other has been cleared.
  const committed = sides.flatMap(({ cpu, link, waiting }) =>
    passOf(cpu, link) > 1 && !isRequest(waiting) ? cpu.index : [],
  );
  if (faulted)
    return {
      root: faultRoot(state, faulted),
      cause: `${faulted.name} has stopped on a fault`,
      mayClear: committed,
    };
  const undo = undoTwoMasters(state, cable);
  if (undo && sides.every(({ waiting }) => isRequest(waiting)))
    return {
      root: { text: `${name} has two masters`, link: name, brief: 'has 2 masters' },
      cause: 'it has two masters, and each waits for the other to give way',
      undo,
    };
  const damage = firstDamageCause(state, cpus);
  if (damage) return { ...damage, mayClear };
  const mishap = sides[0].record.outOfStep ?? sides[1].record.outOfStep;
  if (mishap) {
    const root = mishapRoot(state, mishap);
    return { root, cause: `its ends are out of step, since ${root.text}`, mayClear };
  }
  const fullEnd = sides.findIndex(
    ({ cpu, link }, at) =>
      sides[1 - at].waiting === OPERATION.sendIo &&
      firstFreeSlot(cpu, link) === undefined &&
      passOf(cpu, link) < 3,
  );
  if (fullEnd >= 0) {
    const cause = `${cpus[fullEnd].name} has no free slot for the request`;
    return {
      root: sides[fullEnd].record.orphans
        ? wasCleared(cpus[1 - fullEnd].name)
        : { text: cause, cpu: cpus[fullEnd].name, brief: 'it has no free slot' },
      cause,
      mayClear,
    };
  }
  const cleared = cpus.find((_, at) => sides[1 - at].record.farCleared);
  return cleared
    ? {
        root: wasCleared(cleared.name),
        cause: `its ends are out of step, since ${cleared.name} was cleared in mid-transfer`,
        mayClear,
      }
    : {
        root: linkDamaged(name),
        cause: 'its ends are out of step, so a table has been overwritten',
        mayClear,
      };
}

export function hangOf(state: SiteState, cable: Cable): Hang | undefined {
  if (cable.moving) return undefined;
  const ends = endsOf(state, cable);
  const engaged = ends.find(
    ([cpu, port]) => operationIn(cpu, cpu.tables.controllers[port.unit]) !== OPERATION.none,
  );
  if (!engaged || ends.some(([cpu, port]) => wouldMove(state, cpu, port))) return undefined;
  const [a, b] = ends.map(([, port]) => port);
  const canCarry = cable.plugged && ends.every(([cpu]) => cpu.state !== 'faulted');
  if (canCarry && (readyTransfer(a, b) ?? readyTransfer(b, a)) !== undefined) return undefined;
  return { cpu: engaged[0], explain: () => explain(state, cable, ends) };
}
