// What the catalogue of faults holds about each one, and the kinds of place where a fault can strike.
import type { SiteState } from '../../site/state.js';

/** One way of making a site go wrong. It strikes by ordinary commands, so a script can do whatever it does. */
export interface Fault<Place = unknown> {
  /** One word in lower case. No command has the same name, so that it can be a topic of `help`. */
  name: string;
  /** A few words, for a list or a button. */
  title: string;
  /** What it does to a site, as a sentence. */
  effect: string;
  /** Where it would do something, on a site in this state. */
  places(state: SiteState): Place[];
  /** The place, as it is named in a list. */
  label(place: Place): string;
  /** The commands that cause it, in the order in which they are to be given. */
  commands(place: Place): string[];
  /** The effect in a few words, which are read straight after the commands. */
  shortEffect(place: Place): string;
  /** What happened, as a sentence for a debrief. */
  cause(place: Place): string;
}

/** A fault that one command reverses. That command does not undo any harm that was done in the meantime. */
export interface ReversibleFault<Place> extends Fault<Place> {
  reverse(place: Place): string;
}

export interface CpuPlace {
  cpu: string;
}

export interface TaskPlace extends CpuPlace {
  task: string;
}

export interface DevicePlace extends CpuPlace {
  device: string;
  /** Commands name it as CPU.DEVICE, and have no "CPU:" before them. The two forms do the same. */
  dotted?: true;
}

/** One end of a link. */
export interface ControllerPlace extends CpuPlace {
  controller: string;
}

export interface LinePlace extends ControllerPlace {
  line: number;
  on: boolean;
}

export interface GarblePlace extends ControllerPlace {
  /** Words 1-8 are the header, and 9 is the first of the block. */
  word: number;
  mask: number;
}

export interface FailingPlace extends CpuPlace {
  device: string;
  /** Without this, every read and write fails. */
  every?: number;
}

export interface LinkPlace {
  link: string;
}

/** A word of one of a CPU's tables, and what to store there. */
export interface WordPlace extends CpuPlace {
  /** The table's symbol, such as PDT.LK1. */
  table: string;
  offset: number;
  value: number;
  /** The link that the table serves, where that is known. */
  link?: string;
}
