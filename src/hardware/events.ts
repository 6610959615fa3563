// What the hardware reports. Each layer above adds events of its own.

export interface Acted {
  /** Virtual nanoseconds. */
  t: number;
  cpu: string;
}

export interface OnLink extends Acted {
  link: string;
}

export interface DmpEvent extends OnLink {
  type: 'dmp';
  count: number;
  /** The block's leading words, as they arrived. */
  head: number[];
}

/** The select lines that this CPU senses have changed, though the far end drives what it did. */
export interface SenseEvent extends OnLink {
  type: 'sense';
  lines: number;
}

export interface DeviceEvent extends Acted {
  type: 'device';
  device: string;
  change: 'online' | 'offline' | 'typed' | 'attached' | 'detached';
}

export interface PrintEvent extends Acted {
  type: 'print';
  device: string;
  text: string;
}

export interface CpuEvent extends Acted {
  type: 'cpu';
  change: 'cleared' | 'halted' | 'running';
}

export interface FaultEvent extends Acted {
  type: 'fault';
  fault: string;
  message: string;
}

export interface CableEvent {
  t: number;
  type: 'cable';
  link: string;
  change: 'plugged' | 'unplugged';
}

export type HardwareEvent =
  DmpEvent | SenseEvent | DeviceEvent | PrintEvent | CpuEvent | FaultEvent | CableEvent;
