// Notes in the output, in one line, that there is a new alarm or that some have gone. The rest is in the alarm list.
import type { Output } from '../operator/narration/output.js';
import type { SeenTrouble } from '../operator/secrecy/sight.js';
import type { Traits } from '../operator/session/table-entry.js';
import { alarmCount, byRoot } from '../operator/views/trouble.js';
import type { AllClear } from '../recovery/all-clear.js';

function newsOf(fresh: readonly SeenTrouble[], all: number): string {
  const count = `${fresh.length} ${fresh.length < all ? 'more ' : ''}alarms`;
  const [{ root, symptom }] = fresh;
  const roots = byRoot(fresh).size;

  if (fresh.length === 1) return `Alarm: ${symptom}. See F11.`;
  if (roots > 1) return `${count}, with ${roots} causes. See F11.`;
  return `${count}${root ? `: ${root.text}` : ''}. See F11.`;
}

export class Announcer {
  private known = new Set<string>();
  /** A command has just said how the site stands, and that is not to be said twice. */
  private commandGaveVerdict = false;

  constructor(
    private readonly say: Output,
    private readonly allClear: AllClear,
    private readonly linesAfterAllClear: () => string[],
  ) {}

  noteCommand({ givesVerdict }: Traits): void {
    if (givesVerdict) this.commandGaveVerdict = true;
  }

  /** To be given what is wrong now, whenever that may have changed. */
  follow(troubles: readonly SeenTrouble[]): void {
    // A halt has a line of its own already.
    const fresh = troubles.filter(({ key, kind }) => !this.known.has(key) && kind !== 'cpu-halted');
    if (fresh.length > 0) this.say(newsOf(fresh, troubles.length), 'warn');
    else if (troubles.length < this.known.size && !this.commandGaveVerdict) {
      // A cure for only a part must not pass for the whole.
      if (troubles.length > 0) this.say(`That still leaves ${alarmCount(troubles)}. See F11.`, 'warn');
      else if (this.allClear.willLast()) {
        this.say('No alarm is left.', 'good');
        for (const line of this.linesAfterAllClear()) this.say(line, 'plain');
      } else {
        // The old alarms stay known, so that the all-clear is still given once there is one that will last.
        return;
      }
    }
    this.known = new Set(troubles.map(({ key }) => key));
    this.commandGaveVerdict = false;
  }

  /** The site has been replaced, so its alarms have not been cured but are simply gone. */
  forget(): void {
    this.known.clear();
  }
}
