// The steps that lose nothing: repairing parts, starting LKT, and putting back cables, devices and the master bit.
import { itemsFrom } from '../../base/roll.js';
import { endsOf } from '../../hardware/cable.js';
import { hasStuckLine, isSoundPort } from '../../hardware/malfunctions.js';
import { fromCan } from '../../hardware/words.js';
import { logicalDeviceOf } from '../../link/queue.js';
import type { Route } from '../../link/routes.js';
import { slotsInUse } from '../../link/work-area.js';
import { OP } from '../../max/cpu.js';
import { nodesInUse } from '../../max/whereabouts.js';
import { settingsOf } from '../../site/requests.js';
import { deviceAtEnd, routeOf, routeOfDevice, routesOfProgram } from '../../site/routing.js';
import type { SiteState } from '../../site/state.js';
import { diagnose } from '../diagnose.js';
import { undoTwoMasters } from '../hung-link.js';
import { includesStep, type Step } from './step.js';
import type { Trial } from './trial.js';

/** The routes of all open requests, and those by which the programs have been sending theirs. */
function routesInUse(state: SiteState): Route[] {
  return state.cpus.flatMap((cpu) => {
    const waiting = cpu.backlogs.flatMap(({ tickets, next }, task) =>
      [...new Set([...itemsFrom(tickets, next)].map((ticket) => settingsOf(cpu, ticket).file))].map((file) =>
        routeOf(state, cpu, cpu.tasks[task], fromCan(file)),
      ),
    );
    return [
      ...nodesInUse(cpu).map(({ node }) => routeOfDevice(state, cpu, fromCan(logicalDeviceOf(cpu, node)))),
      ...waiting,
      ...cpu.copies.flatMap(({ from, to }) =>
        [from, to].map((file) => routeOf(state, cpu, cpu.tasks[OP], fromCan(file))),
      ),
      ...cpu.work.programs.flatMap((known) =>
        known.status === 'retired' ? [] : routesOfProgram(state, cpu, known),
      ),
    ];
  });
}

/** Repairs every part that is not sound. Devices come first, since a repaired link lets requests reach them. */
export function repairAll(trial: Trial): void {
  const { cpus } = trial.state;
  for (const { name: cpu, devices } of cpus)
    for (const { name: part, failsEvery } of devices)
      if (failsEvery > 0)
        trial.do(
          { verb: 'repair', cpu, part },
          `${cpu}'s ${part} is failing, and no master clear mends that.`,
        );
  for (const { name: cpu, ports } of cpus)
    for (const port of ports.filter((each) => !isSoundPort(each))) {
      const flaw = hasStuckLine(port) ? 'has a stuck select line' : 'is about to garble a word';
      trial.do(
        { verb: 'repair', cpu, part: port.name },
        `${cpu}'s ${port.name} ${flaw}, and no master clear mends that.`,
      );
    }
}

/**
 * Plugs in each cable, and puts online each device, that the site's work needs. The rest stay as the operator left
 * them.
 */
export function reconnect(trial: Trial): void {
  const { state, planning } = trial;
  if (
    state.cables.every(({ plugged }) => plugged) &&
    state.cpus.every(({ devices }) => devices.every(({ online }) => online))
  )
    return;
  const routes = routesInUse(state);
  const wanted = [...planning.lessons.needed, ...diagnose(state).flatMap(({ undo }) => undo ?? [])];
  state.cables.forEach((cable, index) => {
    const step: Step = { verb: 'plug', link: cable.name };
    const holdsRequests = endsOf(state, cable).some(
      ([cpu, { unit }]) => slotsInUse(cpu, cpu.tables.controllers[unit]).length > 0,
    );
    if (
      !cable.plugged &&
      (holdsRequests || includesStep(wanted, step) || routes.some(({ cables }) => cables.includes(index)))
    )
      trial.do(step, `The cable of ${cable.name} is out, and the site's work crosses it.`);
  });
  const used = routes.map((route) => deviceAtEnd(state, route));
  for (const cpu of state.cpus) {
    cpu.devices.forEach(({ name, online }, unit) => {
      const step: Step = { verb: 'online', cpu: cpu.name, device: name };
      if (
        !online &&
        (includesStep(wanted, step) || used.some((at) => at?.cpu === cpu.index && at.unit === unit))
      )
        trial.do(step, `${cpu.name}'s ${name} is offline, and the site's work uses it.`);
    });
  }
}

/**
 * Starts each aborted LKT, reconnects cables and devices, and undoes two masters. The CPUs that are `leftAlone` keep
 * their LKT and master bit as they are.
 */
export function undoWithoutLoss(trial: Trial, leftAlone: ReadonlySet<number>): void {
  const { state } = trial;
  for (const { index, name, tasks, lkt } of state.cpus)
    if (tasks[lkt]?.state === 'aborted' && !leftAlone.has(index))
      trial.do(
        { verb: 'start', cpu: name, task: 'LKT' },
        `${name}'s LKT is down, so each request that reaches it is trapped.`,
      );
  reconnect(trial);
  for (const cable of state.cables) {
    const step = undoTwoMasters(state, cable);
    if (step && !endsOf(state, cable).every(([{ index }]) => leftAlone.has(index)))
      trial.do(step, `${cable.name} has two masters, and one must give way.`);
  }
}
