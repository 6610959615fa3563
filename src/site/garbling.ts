// Carries a word or a block over the cable, with any garble that is waiting for it. The cable does not number the
// words of a transaction, so that is read from the originator's PDT.
import { deliverBlock, deliverWord, farPort } from '../hardware/cable.js';
import { takeGarbles } from '../hardware/malfunctions.js';
import type { Garble, Port } from '../hardware/port.js';
import { wordsFor } from '../hardware/words.js';
import { operationIn } from '../link/passes.js';
import { HEADER_WORDS, isRequest, LINK_PDT } from '../link/tables.js';
import { noteGarble } from './mishaps.js';
import type { SiteCpu, SiteSystem } from './state.js';

const FIRST_OF_BLOCK = HEADER_WORDS + 1;
const NO_GARBLES: readonly Garble[] = [];

/** Returns the word that arrives. */
export function carryWord(sys: SiteSystem, cpu: SiteCpu, port: Port): number {
  const word = deliverWord(sys, port);
  if (port.garbles.length === 0) return word;
  const number = cpu.core[cpu.tables.linkPdts[port.unit] + LINK_PDT.wordCount] + 1;
  const garble = number < FIRST_OF_BLOCK ? takeGarbles(port, number, 1).at(0) : undefined;
  if (!garble) return word;
  const arrived = word ^ garble.mask;
  noteGarble(sys, cpu, port, number, arrived);
  return arrived;
}

/**
 * The block belongs to the end that asked for the transaction, even in a read of core, where it comes towards that end.
 */
export function carryBlock(sys: SiteSystem, cpu: SiteCpu, port: Port): undefined {
  const far = farPort(sys, port);
  if (port.garbles.length === 0 && far.garbles.length === 0) return deliverBlock(sys, cpu, port, NO_GARBLES);
  const asked = isRequest(operationIn(cpu, cpu.tables.controllers[port.unit]));
  const garbles = takeGarbles(asked ? port : far, FIRST_OF_BLOCK, wordsFor(port.dmpBytes));
  const inBlock = garbles.map(({ word, mask }) => ({ word: word - FIRST_OF_BLOCK, mask }));
  return deliverBlock(sys, cpu, port, inBlock);
}
