// Every kind of peripheral, under the word that names it on a DEVICE card. A new kind is one line here.
export { disk as DISK } from './disk.js';
export { printer as PRINTER } from './printer.js';
export { reader as READER } from './reader.js';
export { tape as TAPE } from './tape.js';
export { teletype as TELETYPE } from './teletype.js';
