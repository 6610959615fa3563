import { plural } from '../base/plural.js';
import { headline } from '../base/problem.js';
import { warningsOf } from '../formats/sysgen-wiring.js';
import { loadDeck } from '../files/decks.js';

export function checkForm(file: string): void {
  const spec = loadDeck(file, undefined, (warnings) =>
    warnings.forEach((each) => console.log(headline(each))),
  );
  for (const { line, message } of warningsOf(spec))
    console.log(headline({ file, line, message: `warning: ${message}` }));
  console.log(
    headline({
      file,
      message: `no errors; ${plural(spec.cpus.length, 'CPU')}, ${plural(spec.cables.length, 'link')}`,
    }),
  );
}
