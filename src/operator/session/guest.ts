// Someone at a site that is not their own, and what a site needs of whoever shares it.
import { InputError } from '../../base/problem.js';

/** The site's history keeps something of each command, so one visit is limited, at far more than a person could type. */
const MOST_COMMANDS = 100_000;
const MOST_CHARACTERS = 4_000_000;

export class Guest {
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
