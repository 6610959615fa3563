// What a sysgen describes. `line` is the card's, for errors that appear only when core is laid out.
import type { Wiring } from '../hardware/port.js';
import type { Program } from '../hardware/program.js';

interface Card {
  name: string;
  line: number;
}

export interface ControllerSpec extends Card {
  address: number;
  dmpChannels: [number, number];
  master: boolean;
  /** 0 without MAX. */
  slots: number;
}

export interface LocalDeviceSpec extends Card {
  kind: string;
}

export interface RemoteDeviceSpec extends Card {
  controller: string;
}

export interface TaskSpec extends Card {
  priority: number;
  nodes: number;
  program: Program | null;
  /** How often its program must write. */
  watchdogNs?: number;
}

export interface ArraySpec extends Card {
  words: number;
}

export interface AssignmentSpec {
  task: string;
  file: string;
  device: string;
  line: number;
}

export interface CpuSpec extends Card {
  max: boolean;
  adrex: boolean;
  controllers: ControllerSpec[];
  /** One for each controller, in the same order. */
  wiring: Wiring[];
  devices: LocalDeviceSpec[];
  remotes: RemoteDeviceSpec[];
  assignments: AssignmentSpec[];
  tasks: TaskSpec[];
  arrays: ArraySpec[];
}

export interface SiteSpec {
  /** The deck's name and text, and where the programs on its TASK cards were found. */
  file: string;
  text: string;
  folder: string;
  cpus: CpuSpec[];
  cables: { name: string; cpu: number; port: number }[];
}
