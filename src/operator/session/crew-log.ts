// The latest commands of a site's guests, which their instructor follows at the station.
import type { Entered } from './table-entry.js';

/** More than the tallest screen has rows for. */
const MOST_KEPT = 200;
/** A command longer than a row of the smallest screen is a paste, and its start says enough. */
const LONGEST = 80;

export interface CrewCommand {
  atNs: number;
  guest: string;
  command: string;
}

export class CrewLog {
  /** Oldest first. */
  commands: CrewCommand[] = [];

  note(entered: Entered, atNs: number): void {
    const typed = entered.asTyped();
    const command = typed.length > LONGEST ? `${typed.slice(0, LONGEST - 1)}…` : typed;
    if (this.commands.push({ atNs, guest: entered.seat.name, command }) > MOST_KEPT) this.commands.shift();
  }

  forget(): void {
    this.commands = [];
  }
}
