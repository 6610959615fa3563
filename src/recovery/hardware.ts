// The finding `hardware-fault`: a part that will go on failing until it is repaired.
import { flatMap } from '../base/flat-map.js';
import { plural } from '../base/plural.js';
import { listOf } from '../base/problem.js';
import type { Device } from '../hardware/devices/device.js';
import { carriedLines, stuckLines } from '../hardware/malfunctions.js';
import type { Port } from '../hardware/port.js';
import type { SiteCpu, SiteState } from '../site/state.js';
import { type Finding, withKey } from './finding.js';
import { hangOf } from './hung-link.js';
import { deviceFailing, mishapRoot } from './roots.js';

const NOT_BY_A_CLEAR = 'a master clear does not mend it';

function stuckController(state: SiteState, cpu: SiteCpu, port: Port): Finding[] {
  const stuck = stuckLines(port);
  if (stuck.length === 0) return [];
  const cable = state.cables[port.cable];
  const [{ line, on }] = stuck;
  const levels = stuck.map((each) => `line ${each.line} as ${each.on ? 'on' : 'off'}`);
  // A hung link is its own symptom. Otherwise a stuck line shows only while it differs from what is driven.
  const shows = cable.plugged && carriedLines(port) !== port.lines && !hangOf(state, cable);
  return [
    withKey(
      {
        kind: 'hardware-fault',
        cpu: cpu.name,
        symptom: `the ends of ${port.link} cannot agree about its select lines`,
        root: mishapRoot(state, {
          cpu: cpu.name,
          controller: port.name,
          is: on ? 'line on' : 'line off',
          number: line,
        }),
        cause: `${state.cpus[port.farCpu].name} senses ${listOf(levels, 'and')} whatever ${cpu.name}'s ${port.name} drives, and ${NOT_BY_A_CLEAR}`,
        link: port.link,
        undo: { verb: 'repair', cpu: cpu.name, part: port.name },
        showsAt: shows ? state.cpus[cable.cpu].name : null,
      },
      port.name,
    ),
  ];
}

function failingDevice(cpu: SiteCpu, { name, failsEvery, errors }: Device): Finding[] {
  if (failsEvery === 0) return [];
  const which = failsEvery === 1 ? 'every read and write' : `one in ${plural(failsEvery, 'transfer')}`;
  return [
    withKey(
      {
        kind: 'hardware-fault',
        cpu: cpu.name,
        symptom: `requests ${errors > 0 ? 'are ending' : 'will end'} with error status in ${cpu.name}`,
        root: deviceFailing(cpu.name, name),
        cause: `${cpu.name}'s ${name} fails ${which}, and ${NOT_BY_A_CLEAR}`,
        device: name,
        undo: { verb: 'repair', cpu: cpu.name, part: name },
        showsAt: errors > 0 ? cpu.name : null,
      },
      name,
    ),
  ];
}

export function hardwareFaults(state: SiteState, cpu: SiteCpu): Finding[] {
  return [
    ...flatMap(cpu.ports, (port) => stuckController(state, cpu, port)),
    ...flatMap(cpu.devices, (device) => failingDevice(cpu, device)),
  ];
}
