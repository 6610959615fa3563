// Every fault that the instructor's station, a drawn drill or a soak can cause.
//
// The station lists FAULTS, so a new record appears there by itself. Drawn drills and soaks name the records that they
// use, and never go through FAULTS, because a seed must draw the same in every release. For the same reason, the
// commands and the cause of a record that they name must not be reworded, nor its places listed in another order.
import { hex } from '../../base/hex.js';
import { FIRST_LINE, LAST_LINE, stuckLines } from '../../hardware/malfunctions.js';
import type { Port } from '../../hardware/port.js';
import { LINK_PDT } from '../../link/tables.js';
import { isActive } from '../../max/tasks.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { taskInWords } from '../../site/wording.js';
import type {
  ControllerPlace,
  CpuPlace,
  DevicePlace,
  FailingPlace,
  Fault,
  GarblePlace,
  LinePlace,
  LinkPlace,
  ReversibleFault,
  TaskPlace,
  WordPlace,
} from './fault.js';

/** The handler has no operation with this number, so its CPU faults when the handler next looks. */
const NO_SUCH_OPERATION = 9;

/** A garble of the node's address, which does lasting harm to any request for a device. */
const WRONG_NODE = { word: 3, mask: 0x4000 };

function running({ cpus }: SiteState): SiteCpu[] {
  return cpus.filter(({ state }) => state === 'running');
}

function runningWithLinks(state: SiteState): SiteCpu[] {
  return running(state).filter(({ ports }) => ports.length > 0);
}

function asPlaces(cpus: SiteCpu[]): CpuPlace[] {
  return cpus.map(({ name }) => ({ cpu: name }));
}

function controllers({ cpus }: SiteState): ControllerPlace[] {
  return cpus.flatMap(({ name, ports }) => ports.map((port) => ({ cpu: name, controller: port.name })));
}

/** Each select line of a controller at each level, except the level at which it is stuck already. */
function linePlaces(cpu: string, port: Port): LinePlace[] {
  const stuck = stuckLines(port);
  const places: LinePlace[] = [];
  for (let line = FIRST_LINE; line <= LAST_LINE; line++)
    for (const on of [true, false])
      if (!stuck.some((each) => each.line === line && each.on === on))
        places.push({ cpu, controller: port.name, line, on });
  return places;
}

function level(on: boolean): string {
  return on ? 'on' : 'off';
}

function deviceCommand(verb: string, { cpu, device, dotted }: DevicePlace): string {
  return dotted ? `${verb} ${cpu}.${device}` : `${cpu}: ${verb} ${device}`;
}

/** The word of a link's PDT that says what its handler is doing, with a value that means nothing. */
export function operationWord(cpu: string, controller: string): WordPlace {
  return { cpu, table: `PDT.${controller}`, offset: LINK_PDT.status, value: NO_SUCH_OPERATION };
}

export const abortLkt: ReversibleFault<CpuPlace> = {
  name: 'abort-lkt',
  title: 'Abort LKT',
  effect:
    "The CPU stops performing other CPUs' requests, and the node of each one that is sent to it is trapped.",
  places: (state) =>
    asPlaces(
      runningWithLinks(state).filter(({ tasks }) =>
        tasks.some((task) => task.name === 'LKT' && task.state !== 'aborted'),
      ),
    ),
  label: ({ cpu }) => cpu,
  commands: ({ cpu }) => [`${cpu}: abort LKT`],
  reverse: ({ cpu }) => `${cpu}: start LKT`,
  shortEffect: () => 'traps the node of each request sent to it',
  cause: ({ cpu }) => `${cpu}'s LKT was aborted.`,
};

export const restartLkt: Fault<CpuPlace> = {
  name: 'restart-lkt',
  title: 'Restart LKT',
  effect:
    'LKT forgets the requests that it was performing, so their nodes are trapped although it is running.',
  places: abortLkt.places,
  label: ({ cpu }) => cpu,
  commands: (place) => [...abortLkt.commands(place), abortLkt.reverse(place)],
  shortEffect: () => 'traps the node of each request that it held',
  cause: ({ cpu }) => `${cpu}'s LKT was aborted and started again, and knew nothing of what it had held.`,
};

export const clearCpu: Fault<CpuPlace> = {
  name: 'clear-cpu',
  title: 'Clear a CPU',
  effect: 'The CPU halts and forgets all that it had in progress, while its neighbours still remember it.',
  places: (state) => asPlaces(runningWithLinks(state)),
  label: ({ cpu }) => cpu,
  commands: ({ cpu }) => [`clear ${cpu}`],
  shortEffect: () => 'leaves its neighbours remembering what it has forgotten',
  cause: ({ cpu }) => `${cpu} alone was cleared, and was left halted.`,
};

export const restartCpu: Fault<CpuPlace> = {
  name: 'restart-cpu',
  title: 'Clear and run a CPU',
  effect: 'The CPU runs on with fresh tables, while its neighbours still remember what it had in progress.',
  places: clearCpu.places,
  label: ({ cpu }) => cpu,
  commands: (place) => [...clearCpu.commands(place), haltCpu.reverse(place)],
  shortEffect: clearCpu.shortEffect,
  cause: ({ cpu }) => `${cpu} alone was cleared.`,
};

/** It can strike any word of any table. The places that it lists are those where it is sure to matter. */
export const damageTable: Fault<WordPlace> = {
  name: 'damage-table',
  title: 'Damage a table',
  effect: "A word of a CPU's tables is overwritten, as by a program that has gone astray.",
  places: (state) =>
    runningWithLinks(state).flatMap(({ name, ports }) =>
      ports.map((port) => ({ ...operationWord(name, port.name), link: state.cables[port.cable].name })),
    ),
  label: ({ cpu, table }) => `${cpu}'s ${table}`,
  commands: ({ cpu, table, offset, value }) => [`${cpu}: deposit ${table}+${offset} ${value}`],
  shortEffect: ({ table, link }) => (link ? `damages its end of ${link}` : `damages its ${table}`),
  // The memo numbers the words of a table from 1.
  cause: ({ cpu, table, offset }) => `Something overwrote word ${offset + 1} of ${cpu}'s ${table}.`,
};

/** It can strike any task. The places that it lists are the programs that are at work. */
export const abortTask: Fault<TaskPlace> = {
  name: 'abort-task',
  title: 'Abort a program',
  effect: 'The program stops, and its work is not done until it is started again.',
  places: ({ cpus }) =>
    cpus.flatMap(({ name, tasks }) =>
      tasks.filter((task) => task.program && isActive(task)).map((task) => ({ cpu: name, task: task.name })),
    ),
  label: ({ cpu, task }) => taskInWords(cpu, task),
  commands: ({ cpu, task }) => [`${cpu}: abort ${task}`],
  shortEffect: () => 'stops a program',
  cause: ({ cpu, task }) => `${cpu}'s ${task} was aborted.`,
};

export const pullCable: ReversibleFault<LinkPlace> = {
  name: 'pull-cable',
  title: 'Pull a cable',
  effect: 'The link waits until its cable is plugged in again.',
  places: ({ cables }) => cables.filter(({ plugged }) => plugged).map(({ name }) => ({ link: name })),
  label: ({ link }) => link,
  commands: ({ link }) => [`unplug ${link}`],
  reverse: ({ link }) => `plug ${link}`,
  shortEffect: () => 'only makes the link wait',
  cause: ({ link }) => `The cable of ${link} was pulled, which is only a wait.`,
};

export const haltCpu: ReversibleFault<CpuPlace> = {
  name: 'halt-cpu',
  title: 'Halt a CPU',
  effect: 'The CPU stops where it is, and its neighbours wait until it runs again.',
  places: (state) => asPlaces(running(state)),
  label: ({ cpu }) => cpu,
  commands: ({ cpu }) => [`halt ${cpu}`],
  reverse: ({ cpu }) => `run ${cpu}`,
  shortEffect: () => 'only makes its neighbours wait',
  cause: ({ cpu }) => `${cpu} was halted, which is only a wait.`,
};

export const takeOffline: ReversibleFault<DevicePlace> = {
  name: 'take-offline',
  title: 'Take a device offline',
  effect: "The device's requests wait until it is online again.",
  places: ({ cpus }) =>
    cpus.flatMap(({ name, devices }) =>
      devices.filter(({ online }) => online).map((device) => ({ cpu: name, device: device.name })),
    ),
  label: ({ cpu, device }) => `${cpu}'s ${device}`,
  commands: (place) => [deviceCommand('offline', place)],
  reverse: (place) => deviceCommand('online', place),
  shortEffect: () => 'only makes its requests wait',
  cause: ({ cpu, device }) => `${cpu}'s ${device} was offline, which is only a wait.`,
};

export const stuckLine: ReversibleFault<LinePlace> = {
  name: 'stuck-line',
  title: 'Stick a select line',
  effect:
    'The far end senses one select line as always on, or always off, until the controller is repaired. A master clear does not mend it.',
  places: ({ cpus }) => cpus.flatMap(({ name, ports }) => ports.flatMap((port) => linePlaces(name, port))),
  label: ({ cpu, controller, line, on }) => `${cpu}'s ${controller}, line ${line} ${level(on)}`,
  commands: ({ cpu, controller, line, on }) => [`fail ${cpu}.${controller} line ${line} ${level(on)}`],
  reverse: ({ cpu, controller }) => `repair ${cpu}.${controller}`,
  shortEffect: () => 'misleads the far end until it is repaired',
  cause: ({ cpu, controller, line, on }) =>
    `Select line ${line} of ${cpu}'s ${controller} was stuck ${level(on)}, which no master clear mends.`,
};

/** It can strike any word with any mask. The places that it lists are those where it is sure to matter. */
export const garbledWord: Fault<GarblePlace> = {
  name: 'garbled-word',
  title: 'Garble a word',
  effect:
    'One word of the next transaction arrives with some bits flipped. The link has no checksum, so the far end believes it.',
  places: (state) => controllers(state).map((end) => ({ ...end, ...WRONG_NODE })),
  label: ({ cpu, controller, word }) => `${cpu}'s ${controller}, word ${word}`,
  commands: ({ cpu, controller, word, mask }) => [`fail ${cpu}.${controller} word ${word} ${hex(mask)}`],
  shortEffect: () => 'garbles one word of its next transaction',
  cause: ({ cpu, controller, word }) =>
    `Word ${word} of one transaction from ${cpu}'s ${controller} was garbled.`,
};

export const failingDevice: ReversibleFault<FailingPlace> = {
  name: 'failing-device',
  title: 'Make a device fail',
  effect:
    "The device's reads and writes move nothing and end with error status, until it is repaired. A master clear does not mend it.",
  places: ({ cpus }) =>
    cpus.flatMap(({ name, devices }) =>
      devices
        .filter(({ failsEvery }) => failsEvery === 0)
        .map((device) => ({ cpu: name, device: device.name })),
    ),
  label: ({ cpu, device }) => `${cpu}'s ${device}`,
  commands: ({ cpu, device, every }) => [`fail ${cpu}.${device}${every ? ` every ${every}` : ''}`],
  reverse: ({ cpu, device }) => `repair ${cpu}.${device}`,
  shortEffect: () => 'fails its reads and writes until it is repaired',
  cause: ({ cpu, device }) => `${cpu}'s ${device} was failing, which no master clear mends.`,
};

/** The gravest come first. Give each fault only places that came from its own `places`. */
export const FAULTS: readonly Fault[] = [
  abortLkt,
  restartLkt,
  clearCpu,
  restartCpu,
  damageTable,
  stuckLine,
  garbledWord,
  failingDevice,
  abortTask,
  pullCable,
  haltCpu,
  takeOffline,
];
