import { kindOf } from '../../hardware/devices/kinds.js';
import type { Command } from '../language/command.js';

export const offline: Command = {
  names: ['offline', 'online'],
  guests: 'any',
  group: 'Media',
  delayable: true,
  partInCure: { offline: 'breaks', online: 'puts back' },
  usage: ['offline DEVICE', 'online DEVICE'],
  summary: 'Take a device offline, or put it back',
  details:
    'Requests for an offline device wait, and none is lost. The name of a remote device means the device that it leads to. CPU.DEVICE names a device of any CPU.',
  examples: ['offline LP', 'online LP', 'offline MONTY.MT3'],
  parse(args) {
    const at = args.device();
    const { name, online } = args.state.cpus[at.cpu].devices[at.unit];
    if (online === (args.verb === 'online')) return () => args.seat.say(`${name} is already ${args.verb}`);
    return () => args.apply({ do: online ? 'offline' : 'online', ...at });
  },
};

export const type: Command = {
  names: ['type'],
  guests: 'any',
  group: 'Media',
  delayable: true,
  usage: ['type DEVICE "TEXT"'],
  summary: 'Type a line at a teletype',
  examples: ['type TY "GO"'],
  parse(args) {
    const at = args.device();
    const device = args.state.cpus[at.cpu].devices[at.unit];
    if (!kindOf(device).keyboard)
      args.fail(`expected a teletype, and ${device.name} is a ${device.kind.toLowerCase()}`);
    const text = args.text();
    return () => args.apply({ do: 'type', ...at, text });
  },
};
