import { readTextFile } from '../files/read.js';
import { listing } from '../formats/assembler/listing.js';
import { assembleModules } from '../formats/assembler/modules.js';
import { Batch } from './batch.js';
import { warn } from './exit.js';

export function asmForm(paths: readonly string[]): void {
  const sources = paths.map((path) => readTextFile(path));
  const { modules, warnings } = assembleModules(sources);
  const batch = new Batch();
  sources.forEach((source, at) => {
    if (at > 0) batch.say('');
    if (sources.length > 1) batch.say(`Module ${source.file}`);
    listing(source, modules[at]).forEach(batch.say);
  });
  batch.flush();
  warn(warnings);
}
