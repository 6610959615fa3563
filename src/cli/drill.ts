// The forms of `modlink drill` that need no screen.
import { finish } from '../base/job.js';
import { columns } from '../base/layout.js';
import { InputError, printable, type Problem } from '../base/problem.js';
import { statePath } from '../files/state-folder.js';
import { COMMANDS, openSeat } from '../operator/commands/table.js';
import { Failure } from '../operator/language/command.js';
import { ProcedureCheck } from '../rehearsal/drill/check-procedure.js';
import { DRILL_COMMANDS } from '../rehearsal/drill/commands.js';
import { debriefLines } from '../rehearsal/drill/debrief-text.js';
import { type Drill, scriptsOf } from '../rehearsal/drill/drill.js';
import { allDrills, findDrill, siteOf } from '../rehearsal/drill/library.js';
import { beginOnOwnSite } from '../rehearsal/drill/own-site.js';
import { Progress, REPORT_VERSION } from '../rehearsal/drill/progress.js';
import { answerWith, modelAnswer, verdictOn } from '../rehearsal/drill/rehearse.js';
import { reportLines } from '../rehearsal/drill/report.js';
import { settingOf } from '../rehearsal/drill/setting.js';
import { Trainer } from '../rehearsal/drill/trainer.js';
import { Batch, readScript } from './batch.js';
import { holdSignals, onTheWayOut, signalStatus, warn } from './exit.js';
import { Outputs, writeAll } from './outputs.js';
import { optimiseLessEagerly } from './v8-tuning.js';

export interface DrillOptions {
  sysgen?: string;
  seed?: number;
  list?: boolean;
  solution?: boolean;
  check?: boolean;
  answer?: string;
  debrief?: string;
  as?: string;
  exam?: boolean;
  report?: boolean;
  json?: boolean;
}

const DEFAULT_SEED = 1;
/** Chosen by judgement, as enough to meet each pick and variant of a usual drill. */
const SEEDS_CHECKED = 50;

function warnInWords(message: string): void {
  console.error(printable(`modlink: ${message}`));
}

function openProgress(trainee?: string): Progress {
  return new Progress(statePath('progress.json'), warnInWords, trainee);
}

function report({ json }: DrillOptions): void {
  const kept = openProgress().read();

  if (json) console.log(JSON.stringify({ version: REPORT_VERSION, ...kept }, null, 2));
  else console.log(reportLines(kept).map(printable).join('\n'));
}

function list({ as }: DrillOptions): void {
  const drills = allDrills(warnInWords);
  const standings = openProgress(as).standings(drills);
  console.log(
    columns(drills.map(({ name, title }, at) => [name, title, standings[at].text]))
      .map(printable)
      .join('\n'),
  );
}

/**
 * For a drill's author: the model answer must pass and doing nothing must fail, whatever the seed. A procedure that does
 * not pass is only warned of, since a drill may be meant to teach where the procedure falls short.
 */
function check(drill: Drill, { sysgen, seed: first = DEFAULT_SEED }: DrillOptions): void {
  optimiseLessEagerly();
  const spec = siteOf(drill, sysgen);
  const procedure = new ProcedureCheck();
  for (let seed = first; seed < first + SEEDS_CHECKED; seed++) {
    const setting = settingOf(drill, seed, spec);
    const place = { file: drill.file, line: setting.answer.firstLine };
    const { failure, unmet } = verdictOn(setting, spec);
    if (failure) throw failure;
    if (unmet)
      throw new Failure({
        ...place,
        message: `with seed ${seed} the model answer misses "${unmet.goal}": ${unmet.found}`,
      });
    if (!verdictOn(setting, spec, { file: drill.file, lines: [] }).unmet)
      throw new Failure({ ...place, message: `with seed ${seed}, doing nothing passes` });
    procedure.follow(setting, spec);
  }
  if (procedure.errors.length > 0) throw new InputError(procedure.errors);
  warn(procedure.warnings);
  console.log(
    printable(
      `${drill.name}: for ${SEEDS_CHECKED} seeds from ${first}, the model answer passes and doing nothing fails.`,
    ),
  );
}

async function grade(drill: Drill, path: string, options: DrillOptions, outputs: Outputs): Promise<void> {
  const script = await readScript(path);
  const batch = new Batch([options.debrief]);
  const seat = openSeat(siteOf(drill, options.sysgen), batch.say, [
    ...COMMANDS,
    ...DRILL_COMMANDS.filter(({ names }) => names[0] === 'hint'),
  ]);
  const { session } = seat;
  const trainer = new Trainer(seat, openProgress(options.as), {
    deck: options.sysgen,
    exam: options.exam,
    scripted: true,
  });
  const debriefFile =
    options.debrief === undefined ? undefined : outputs.claim(options.debrief, [script, ...scriptsOf(drill)]);
  holdSignals();
  onTheWayOut(() => warn(session.media.close()));
  onTheWayOut(() => trainer.drop());
  await batch.drive(trainer.start(drill, options.seed ?? DEFAULT_SEED));
  const failure =
    trainer.playing &&
    trainer.open &&
    (await batch.drive(answerWith(trainer.open.director, script), () => session.media.syncIfDue()));
  if (signalStatus() === undefined) await batch.drive(trainer.conclude(!failure));
  const result = trainer.open?.result;
  if (!result) return;
  debriefLines(result).forEach(batch.say);
  batch.flush();
  if (debriefFile) writeAll(debriefFile, [JSON.stringify(result, null, 2)]);
  const place = { file: script.file, line: Math.max(1, script.lines.length) };
  const unmet = result.goals.flatMap(({ goal, met, found }): Problem[] =>
    met ? [] : [{ ...place, message: `goal not met: ${goal}: ${found}` }],
  );
  if (!result.passed) throw new Failure([...(failure?.problems ?? []), ...unmet]);
}

export async function drillForm(name: string | undefined, options: DrillOptions): Promise<void> {
  if (options.list) return list(options);
  if (options.report) return report(options);
  if (name === undefined)
    throw new InputError('expected the name or the file of a drill; --list shows the names');
  const outputs = new Outputs();
  const drill = findDrill(name);
  if (options.answer !== undefined) return grade(drill, options.answer, options, outputs);
  if (options.check) return check(drill, options);
  if (options.exam) throw new InputError('an exam has no --solution');
  const spec = siteOf(drill, options.sysgen);
  const setting = settingOf(drill, options.seed ?? DEFAULT_SEED, spec);
  // A goal can be read only against the site that the set-up leaves, so a malformed one shows only here.
  finish(beginOnOwnSite(setting, spec, { graded: false }));
  console.log(modelAnswer(setting, spec).lines.map(printable).join('\n'));
}
