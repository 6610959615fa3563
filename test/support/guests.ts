// A guest's seat at a site, with no socket between.
import { finish } from '../../src/base/job.js';
import { splitText } from '../../src/formats/text.js';
import { COMMANDS } from '../../src/operator/commands/table.js';
import { runScript } from '../../src/operator/language/interpreter.js';
import { Seat } from '../../src/operator/seat/seat.js';
import { Guest } from '../../src/operator/session/guest.js';
import { DRILL_COMMANDS } from '../../src/rehearsal/drill/commands.js';
import { operate, refusal } from './operator.js';

export const TABLE = [...COMMANDS, ...DRILL_COMMANDS];

/** With `cpu`, the guest is held to that one. */
export function visit(cpu = undefined, commands = TABLE) {
  const host = operate({ commands });
  const heard = [];
  const seat = new Seat(host.session, (text) => heard.push(text), new Guest('guest', cpu));
  const give = (...lines) => finish(runScript(seat, splitText(lines.join('\n'), 'guest.mlk')));
  return { host, seat, heard, give, refused: (...lines) => refusal(() => give(...lines)).message };
}
