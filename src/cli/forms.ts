// The forms of the command line. Each loads its own code only when it is asked for.
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { packageFile } from '../operator/host/files.js';
import { EXIT } from './exit.js';

export async function runCommandLine(argv: string[]): Promise<number> {
  let status: number = EXIT.success;
  const done = (result: number | void): void => void (status = result ?? EXIT.success);
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const program = new Command('modlink')
    .exitOverride()
    .enablePositionalOptions()
    .showHelpAfterError('(--help lists the forms and their options)');
  const withSite = (form: Command): Command =>
    form.option('--sysgen <deck>', 'the site, instead of the built-in one');

  withSite(program)
    .description(
      'Operator console for emulated MODCOMP computers joined by the CPU link of VLA Computer Memorandum 118.',
    )
    .version(version)
    .argument('[script]', 'a script to run before the console opens')
    .option('--theme <name>', 'a theme, or a theme file of your own')
    .action(async (script, options) =>
      done(await (await import('./console.js')).consoleForm(script, options)),
    );

  withSite(program.command('run'))
    .description('run a script with no screen, at full speed')
    .argument('<script>', 'a script, or - for standard input')
    .option('--trace <file>', 'write every event, as JSON Lines')
    .option('--state <file>', 'write the final state, as JSON')
    .option('--vcd <file>', "write the links' signals, for a waveform viewer")
    .action(async (script, options) =>
      done(await (await import('./run.js')).runForm(script, { ...program.opts(), ...options })),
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
    .action(async (source) => done((await import('./asm.js')).asmForm(source)));

  try {
    await program.parseAsync(argv, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  }
  return status;
}
