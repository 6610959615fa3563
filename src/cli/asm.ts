import { assemble } from '../formats/assembler/assemble.js';
import { listing } from '../formats/assembler/listing.js';
import { readTextFile } from '../files/read.js';
import { Batch } from './batch.js';

export function asmForm(path: string): void {
  const source = readTextFile(path);
  const batch = new Batch();
  listing(source, assemble(source)).forEach(batch.say);
  batch.flush();
}
