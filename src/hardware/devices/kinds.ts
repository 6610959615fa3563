// Making peripherals and their media.
import * as kinds from './index.js';
import { newRoll } from '../../base/roll.js';
import type { Device, DeviceKind, Item, Medium } from './device.js';

export const DEVICE_KINDS: Record<string, DeviceKind> = { ...kinds };

export function kindOf(device: Device): DeviceKind {
  return DEVICE_KINDS[device.kind];
}

export function newMedium(items: readonly Item[], label = '', locked = false, attachment = 0): Medium {
  return { items: newRoll(items), at: 0, position: 0, offset: 0, locked, label, attachment };
}

export function scratchMedium(kind: string): Medium {
  return newMedium(DEVICE_KINDS[kind].scratch?.() ?? []);
}

export function newDevice(name: string, kind: string): Device {
  return {
    name,
    kind,
    online: true,
    working: false,
    medium: scratchMedium(kind),
    typed: [],
    failsEvery: 0,
    sinceFailure: 0,
    errors: 0,
  };
}
