// Someone at a site that is not their own, and what a site needs of whoever shares it.
import { InputError } from '../../base/problem.js';
import { SECOND } from '../../base/time.js';
import { CLOCK_LIMIT_DAYS, CLOCK_LIMIT_NS } from '../../hardware/timing.js';

/**
 * The site's history keeps something of each command, so one visit is limited, at far more than a person could type.
 */
const MOST_COMMANDS = 100_000;
const MOST_CHARACTERS = 4_000_000;

/** Everyone shares one clock, and it has an end. A day is longer than any shift, and a hundredth of the whole. */
const MOST_HOURS = 24;
const MOST_NS = MOST_HOURS * 3600 * SECOND;
/** A guest can always join again, so the later half of the clock is kept from all of them. */
const GUESTS_CLOCK_LIMIT_NS = CLOCK_LIMIT_NS / 2;

export class Guest {
  /** How far their commands have moved the clock. */
  passedNs = 0;
  private commands = 0;
  private characters = 0;

  /** With `cpu`, they may act only on that one, its devices and its cables. */
  constructor(
    readonly name: string,
    readonly cpu?: string,
  ) {}

  get label(): string {
    return this.cpu ? `${this.name} (${this.cpu})` : this.name;
  }

  /** How far they may still move the clock from this time. */
  furthestNs(fromNs: number): number {
    return Math.min(fromNs + MOST_NS - this.passedNs, GUESTS_CLOCK_LIMIT_NS);
  }

  /** Refuses a guest who may not move the clock on from one time to the other. */
  checkMayPass(fromNs: number, toNs: number): void {
    if (this.passedNs + toNs - fromNs > MOST_NS)
      throw new InputError(`a guest may move the clock by ${MOST_HOURS} hours in one visit`);
    if (toNs > GUESTS_CLOCK_LIMIT_NS)
      throw new InputError(`only the host may move the clock past ${CLOCK_LIMIT_DAYS / 2} days`);
  }

  /** To be called for each command, and for each turn of a loop. It refuses a guest who is over the limit. */
  spend(characters = 0): void {
    if (++this.commands > MOST_COMMANDS || (this.characters += characters) > MOST_CHARACTERS)
      throw new InputError(
        `a guest is limited to ${MOST_COMMANDS} commands, or ${MOST_CHARACTERS} characters of them, in one visit`,
      );
  }
}

export interface Sharing {
  /** The socket, while there is one. */
  readonly path: string | undefined;
  /** False if the socket has been deleted since, although those who had joined are still here. */
  readonly canBeJoined: boolean;
  open(path: string): Promise<void>;
  /** Stops sharing, and tells every guest the reason. */
  close(reason: string): void;
  dismiss(guest: Guest): void;
}
