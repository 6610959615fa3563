// One end of the sixteen-bit parallel link.
//
//    this end                                far end
//    lines     ── select lines 12-15 ──>     service interrupt on any change
//    register  ── one word ────────────>     data interrupt at both ends, if it is listening
//    dmp       <─ a block, core to core ─>   data interrupt at both ends, once both are armed
//              <─ "armed", "refused" ────
//
// Master clear resets all of it but the wiring and its malfunctions. Parity and the other twelve select lines are not
// emulated.

export const LINE_12 = 8;
export const LINES_13_TO_15 = 7;
/** Sensed along with the far end's select lines. */
export const FAR_DMP_ARMED = 16;
export const FAR_REFUSED = 32;
/** `sampled` and `register` when they hold nothing. */
export const NONE = -1;

export interface Wiring {
  /** The controller's name, such as LK1. */
  name: string;
  /** The link's name, such as BOSS-MONTY. */
  link: string;
  /** This port's index in its own CPU. */
  unit: number;
  cable: number;
  farCpu: number;
  farPort: number;
}

/**
 * A word that will arrive with the bits of `mask` flipped. Words 1-8 are the header, and 9 is the first of the block.
 */
export interface Garble {
  word: number;
  mask: number;
}

export interface Port extends Wiring {
  lines: number;
  /** What this end sensed last before the cable was pulled. */
  latched: number;
  /** What the handler pass now in progress sensed when it was entered. */
  sampled: number;
  /** A service interrupt is waiting for the pass to end, or for the CPU to run. */
  interrupted: boolean;
  register: number;
  /** The last eight words that left the register, as they arrived, so that the log shows what really crossed. */
  sent: number[];
  listening: boolean;
  /** It had no place for the block of the last eight words that it took. */
  refused: boolean;
  dmp: 'off' | 'in' | 'out';
  dmpAddress: number;
  dmpBytes: number;
  /** The select lines that the far end senses as on, and as off, whatever this end drives. */
  stuckOn: number;
  stuckOff: number;
  /** Each waits for a transaction from this end that has its word. */
  garbles: Garble[];
}

export interface Cable {
  name: string;
  /** The end that the CABLE card names first. */
  cpu: number;
  port: number;
  plugged: boolean;
  /** A word or a block is on its way. */
  moving: boolean;
}

export function newPort({ name, link, unit, cable, farCpu, farPort }: Wiring): Port {
  return {
    name,
    link,
    unit,
    cable,
    farCpu,
    farPort,
    lines: 0,
    latched: 0,
    sampled: NONE,
    interrupted: false,
    register: NONE,
    sent: [0, 0, 0, 0, 0, 0, 0, 0],
    listening: false,
    refused: false,
    dmp: 'off',
    dmpAddress: 0,
    dmpBytes: 0,
    stuckOn: 0,
    stuckOff: 0,
    garbles: [],
  };
}
