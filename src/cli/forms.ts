// The forms of the command line. Each loads its own code only when it is asked for.
import { existsSync, readFileSync } from 'node:fs';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { EXIT } from '../base/exit-status.js';
import { InputError, nearMiss, quote } from '../base/problem.js';
import { packageFile } from '../files/paths.js';
import { orScenario, scenarioNames } from '../files/scenarios.js';
import { parseNumber } from '../formats/tokens.js';
import { MAX_SEED } from '../rehearsal/random.js';
import { warn } from './exit.js';

const ONLY_A_CONSOLE_SHARES = '--share goes with a console, and this form opens none';

function wholeNumber(least: number, most = MAX_SEED): (text: string) => number {
  return (text) => {
    const value = parseNumber(text) ?? -1;
    if (value < least || value > most)
      throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
    return value;
  };
}

/** `modlink join` with no socket is not the form, so it opens the user's script of that name if there is one. */
function withOwnScript(argv: string[]): string[] {
  const words = argv.filter(
    (word, at) => !word.startsWith('-') && !/^--(theme|sysgen)$/.test(argv[at - 1] ?? ''),
  );
  const isOwn =
    words.join(' ') === 'join' && !argv.some((word) => /^(-h|--help)$/.test(word)) && existsSync('join');
  return isOwn ? argv.map((word) => (word === 'join' ? './join' : word)) : argv;
}

/** The console's options may stand before any form. Releases have accepted one that the form has no use for. */
function warnOfUnusedOptions(program: Command, form: Command): void {
  const unused = program.options.filter(
    (option) =>
      program.getOptionValueSource(option.attributeName()) === 'cli' &&
      !form.options.some(({ long }) => long === option.long),
  );
  warn(unused.map(({ long }) => ({ message: `warning: ${form.name()} has no use for ${long}` })));
}

export async function runCommandLine(argv: string[]): Promise<number> {
  let status: number = EXIT.success;
  const done = (result: number | void): void => void (status = result ?? EXIT.success);
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const program = new Command('modlink')
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'modlink:')) })
    .enablePositionalOptions()
    .showHelpAfterError('(--help lists the forms and their options)')
    .hook('preSubcommand', warnOfUnusedOptions);
  const withSite = (form: Command): Command =>
    form.option('--sysgen <deck>', 'the site, instead of the built-in one');

  const withScreen = (form: Command): Command =>
    form
      .option('--theme <name>', 'a theme, or a theme file of your own')
      .option('--no-mouse', 'leave the mouse to the terminal, for selecting text');
  const asGuest = (form: Command): Command =>
    form
      .option('--as <name>', 'the name that the others at a shared site see')
      .option('--cpu <cpu>', 'there, act on this CPU, its devices and its cables alone');

  withScreen(withSite(program))
    .description(
      'Operator console for emulated MODCOMP computers joined by the CPU link of VLA Computer Memorandum 118.',
    )
    .version(version)
    .argument('[script]', 'a script, or a scenario such as observing, to run as the console opens')
    .argument('[args...]', 'what ${1}, ${2} and so on stand for in it')
    .option('--share <socket>', 'let other terminals join, through a socket that only you can open')
    .action(async (script, args, options) =>
      done(await (await import('./console.js')).consoleForm(script, { ...options, args })),
    );

  asGuest(withSite(program.command('run')))
    .description('run a script with no screen, at full speed')
    .argument('<script>', 'a script or a scenario, or - for standard input')
    .argument('[args...]', 'what ${1}, ${2} and so on stand for in it')
    .option('--trace <file>', 'write every event, as JSON Lines')
    .option('--state <file>', 'write the final state, as JSON')
    .option('--vcd <file>', "write the links' signals, for a waveform viewer")
    // It is here only to be refused with a reason.
    .addOption(new Option('--share <socket>').hideHelp())
    .addOption(
      new Option('--join <socket>', 'run it on the site that is shared there').conflicts([
        'sysgen',
        'trace',
        'state',
        'vcd',
      ]),
    )
    .action(async (script, args, given) => {
      const options = { ...program.opts(), ...given };
      if (options.share !== undefined) throw new InputError(ONLY_A_CONSOLE_SHARES);
      if (options.join !== undefined)
        return done(await (await import('./join.js')).runJoined(script, args, options.join, options));
      if (options.as !== undefined || options.cpu !== undefined)
        throw new InputError('--as and --cpu go with --join');
      done(await (await import('./run.js')).runForm(script, args, options));
    });

  withScreen(asGuest(program.command('join')))
    .description('open a console on a site that another modlink shares')
    .argument('<socket>')
    .action(async (socket, given) =>
      done(
        await (
          await import('./join.js')
        ).joinForm(socket, { ...program.opts(), ...given, mouse: given.mouse && program.opts().mouse }),
      ),
    );

  program
    .command('check')
    .description('report every error in a sysgen deck')
    .argument('<deck>')
    .action(async (deck) => done((await import('./check.js')).checkForm(deck)));

  program
    .command('asm')
    .description('assemble a program, and print its listing and symbols')
    .argument('<source>')
    .argument('[module...]', 'more sources, which make one program with the first')
    .action(async (source, modules) => done((await import('./asm.js')).asmForm([source, ...modules])));

  withScreen(withSite(program.command('drill')))
    .description('rehearse a recovery, in the console or graded from a script')
    .argument('[drill]', 'a name, or a drill file; with neither, the picker opens')
    .option('--seed <n>', 'settles what the drill leaves to chance (with no screen, 1)', wholeNumber(0))
    .option('--list', 'print the drills, in teaching order')
    .addOption(new Option('--solution', 'print the model answer, as a script').conflicts(['answer', 'check']))
    .option('--answer <script>', 'grade a script with no screen; - is standard input')
    .option('--debrief <file>', 'write the debrief as JSON')
    .option('--as <trainee>', 'record the attempt under this name (default: the login name)')
    .option('--exam', 'allow no hint, plan, recover, demonstration or going back')
    .option('--report', 'print every attempt, and a table of trainees against drills')
    .option('--json', 'with --report, print it as JSON')
    .option('--replay <n>', 'replay that attempt of the report, in the console', wholeNumber(1))
    .option('--check', 'try the model answer, and doing nothing, over many seeds')
    .option('--share <socket>', 'let other terminals join, through a socket that only you can open')
    .action(async (name, given) => {
      const options = { ...program.opts(), ...given };
      if (options.json && !options.report) throw new InputError('--json goes with --report');
      const headless = ['list', 'solution', 'answer', 'report', 'check'].some((flag) => flag in options);
      if (headless && options.share !== undefined) throw new InputError(ONLY_A_CONSOLE_SHARES);
      if (headless) done(await (await import('./drill.js')).drillForm(name, options));
      else
        done(
          await (
            await import('./console.js')
          ).consoleForm(undefined, {
            ...options,
            mouse: given.mouse && program.opts().mouse,
            drill: { ...options, name },
          }),
        );
    });

  withSite(program.command('sweep'))
    .description('try a recovery procedure against a fault at every moment of a workload')
    .argument('<workload>', 'a script')
    .requiredOption(
      '--fault <command>',
      'what goes wrong; repeat it for several commands',
      (command, earlier?: string[]) => [...(earlier ?? []), command],
    )
    .requiredOption('--procedure <script>', 'what the operator then does')
    .option(
      '--strict',
      'also fail where an outage is left, or more is lost than the recovery plan would lose',
    )
    .option('--jobs <n>', 'threads (default: one for each core)', wholeNumber(1, 256))
    .option('--repro <file>', 'write the first failure as a script')
    .action(async (workload, options) =>
      done(await (await import('./sweep.js')).sweepForm(workload, { ...program.opts(), ...options })),
    );

  program
    .command('soak')
    .description('run seeded random sites, traffic and faults under the invariant checker')
    .option('--seed <n>', 'the first seed; each run takes the next', wholeNumber(0), 1)
    .option('--runs <n>', 'how many', wholeNumber(1), 1000)
    .option('--jobs <n>', 'threads (default: one for each core)', wholeNumber(1, 256))
    .option('--repro <file>', "write a failure's script here, not to standard output")
    .action(async (options) => done(await (await import('./soak.js')).soakForm(options)));

  try {
    const forms = program.commands.map((form) => form.name());
    const meant =
      argv[0].startsWith('-') || forms.includes(argv[0]) || existsSync(orScenario(argv[0]))
        ? undefined
        : nearMiss(argv[0], [...forms, ...scenarioNames()]);
    if (meant)
      throw new InputError(`expected a script or a form, not ${quote(argv[0])}; did you mean ${meant}?`);
    await program.parseAsync(withOwnScript(argv), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  }
  return status;
}
