// The handler for local peripherals: takes nodes from a device's queue, one at a time.
import { bytesToText } from '../base/bytes.js';
import { Due } from '../hardware/clock.js';
import { peek, poke, readBytes, writeBytes } from '../hardware/core.js';
import { FAILED, type Order } from '../hardware/devices/device.js';
import { kindOf } from '../hardware/devices/kinds.js';
import { STATUS } from '../hardware/devices/status.js';
import { cancel, schedule } from '../hardware/machine.js';
import { failsNow } from '../hardware/malfunctions.js';
import type { MaxCpu, System } from './cpu.js';
import { checkNode, uftOf, unlink } from './nodes.js';
import { endRequest } from './request-end.js';
import { SERVICE_NAMES, serviceOf } from './services.js';
import { NODE, PDT, UFT } from './tables.js';

export function orderOf(cpu: MaxCpu, node: number): Order {
  return {
    verb: SERVICE_NAMES[serviceOf(peek(cpu.core, node + NODE.rex))],
    count: peek(cpu.core, node + NODE.count),
    position: peek(cpu.core, uftOf(cpu, node) + UFT.position),
  };
}

export function startDevice(sys: System, cpu: MaxCpu, unit: number): void {
  const device = cpu.devices[unit];
  const pdt = cpu.tables.devicePdts[unit];
  const first = cpu.core[pdt + PDT.queue];
  if (device.working || !device.online || first === 0) return;
  const node = checkNode(cpu, first, pdt + PDT.queue);
  const durationNs = kindOf(device).durationNs(device, orderOf(cpu, node));
  if (durationNs === undefined) return;
  device.working = true;
  cpu.core[pdt + PDT.current] = node;
  schedule(sys, cpu, Due.Device, unit, durationNs);
}

/** Abandons the order in progress. It has had no effect, and its node stays in the queue. */
export function stopDevice(sys: System, cpu: MaxCpu, unit: number): void {
  cancel(sys, cpu, Due.Device, unit);
  cpu.devices[unit].working = false;
  cpu.core[cpu.tables.devicePdts[unit] + PDT.current] = 0;
}

export function deviceInterrupt(sys: System, cpu: MaxCpu, unit: number): void {
  const { core } = cpu;
  const device = cpu.devices[unit];
  const pdt = cpu.tables.devicePdts[unit];
  device.working = false;
  const node = checkNode(cpu, core[pdt + PDT.current], pdt + PDT.current);
  unlink(cpu, pdt + PDT.queue, node);
  core[pdt + PDT.current] = 0;

  const order = orderOf(cpu, node);
  const buffer = peek(core, node + NODE.buffer);
  const record = order.verb === 'write' ? readBytes(core, buffer, order.count) : '';
  const outcome = failsNow(device, order) ? FAILED : kindOf(device).perform(device, order, record);
  const { status, data, position, printed, refusal } = outcome;
  if (status & STATUS.error) device.errors++;
  if (data) writeBytes(core, buffer, data);
  const uft = uftOf(cpu, node);
  poke(core, uft + UFT.length, data?.length ?? (status & STATUS.error ? 0 : record.length));
  if (position !== undefined) poke(core, uft + UFT.position, position);
  if (printed !== undefined) {
    sys.emit({
      t: sys.clock.nowNs,
      type: 'print',
      cpu: cpu.name,
      device: device.name,
      text: bytesToText(printed),
    });
  }
  endRequest(sys, cpu, node, status, refusal);
  startDevice(sys, cpu, unit);
}
