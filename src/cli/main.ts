// The `modlink` command. Plain `modlink` has no arguments to parse, so it does not wait for the parser to load.
import { runToTheEnd } from './exit.js';

async function main(argv: string[]): Promise<number> {
  if (argv.length > 0) return (await import('./forms.js')).runCommandLine(argv);
  return (await import('./console.js')).consoleForm(undefined, {});
}

void runToTheEnd(() => main(process.argv.slice(2))).then((status) => (process.exitCode = status));
