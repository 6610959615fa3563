// A CPU's tables word by word, each with its meaning.
import { hex, hexDigits } from '../../base/hex.js';
import { columns } from '../../base/layout.js';
import { plural } from '../../base/plural.js';
import { peek } from '../../hardware/core.js';
import { describeStatus } from '../../hardware/devices/status.js';
import { fromCan, WORD_MASK, wordsFor } from '../../hardware/words.js';
import { namedArrays } from '../../link/arrays.js';
import { logicalDeviceOf } from '../../link/queue.js';
import { BUFFER_WORDS, isCoreDevice, LINK_PDT, MASTER, PASS_THREE, SLOT } from '../../link/tables.js';
import { slotAddress, slotsInUse } from '../../link/work-area.js';
import { OP } from '../../max/cpu.js';
import { ownerOf, soundNodesIn, uftOf } from '../../max/nodes.js';
import { PDT, TCB, UFT } from '../../max/tables.js';
import { nodesInUse } from '../../max/whereabouts.js';
import { routeOf } from '../../site/routing.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { rexInWords } from '../traffic/decode.js';
import { dumpCore } from './core.js';
import { requestInWords } from './cpu.js';
import { operationInWords } from './site.js';

type Meanings = Record<number, (word: number) => string>;

const pointer = (what: string) => (word: number) => (word ? what : `${what}: none`);
const bitsInWords = (word: number): string =>
  [...Array(8).keys()].flatMap((bit) => (word & (1 << bit) ? `no. ${bit}` : [])).join(', ') || 'none';

const DEVICE_PDT: Meanings = {
  [PDT.name]: (word) => `name ${fromCan(word)}`,
  [PDT.queue]: pointer('first queued node'),
  [PDT.current]: pointer('node in service'),
};

const CONTROLLER_PDT: Meanings = {
  ...DEVICE_PDT,
  [LINK_PDT.address]: () => 'device address',
  [LINK_PDT.status]: (word) => `operation: ${operationInWords(word)}`,
  [LINK_PDT.away]: pointer('first node away'),
  [LINK_PDT.credit]: (word) => `the far end has ${plural(word, 'slot')}`,
  // The handler counts the whole block as one more word after the eight.
  [LINK_PDT.wordCount]: (word) => `word count: ${word === 9 ? 'the eight words and the block' : word}`,
  [LINK_PDT.parameters]: () => 'where the eight words are',
  [LINK_PDT.arrivals]: (word) => `slots that LKT has not seen: ${bitsInWords(word)}`,
  [LINK_PDT.workArea]: () => 'start of the work area',
  [LINK_PDT.pool]: pointer('buffer pool'),
  [LINK_PDT.poolInUse]: (word) => `buffers in use: ${bitsInWords(word)}`,
  [LINK_PDT.dmpChannels]: (word) => `DMP channels ${word >> 8} and ${word & 0xff}`,
  [LINK_PDT.flags]: (word) =>
    `${word & MASTER ? 'master' : 'slave'}${word & PASS_THREE ? ', in pass 3' : ''}`,
};

const DEVICE_UFT: Meanings = {
  [UFT.status]: (word) => `status: ${describeStatus(word)}`,
  [UFT.file]: (word) => `file ${fromCan(word)}`,
  [UFT.options]: () => 'options',
  [UFT.position]: (word) => `position ${word}`,
  [UFT.length]: (word) => `length: ${plural(word, 'byte')}`,
  [UFT.assignList]: pointer('assign list'),
};

const CORE_UFT: Meanings = {
  ...DEVICE_UFT,
  [UFT.options]: (word) => `array ${fromCan(word)}`,
  [UFT.position]: (word) => `offset: ${plural(word, 'word')}`,
};

const SLOT_MEANINGS: Meanings = {
  ...DEVICE_UFT,
  [SLOT.rex]: (word) => `REX: ${rexInWords(word)}`,
  [SLOT.count]: (word) => `count: ${plural(word, 'byte')}`,
  [SLOT.node]: () => "the originator's node",
  [SLOT.inUse]: () => 'in use',
  [SLOT.buffer]: pointer('buffer'),
  [SLOT.check]: () => 'check word over REX, count and node',
};

function table({ core }: SiteCpu, heading: string, address: number, meanings: Meanings): string[] {
  const rows = Object.entries(meanings).map(([key, meaning]) => {
    const at = (address + Number(key)) & WORD_MASK;
    return ['', `word ${Number(key) + 1}`, hex(at), hexDigits(core[at]), meaning(core[at])];
  });
  return [`${heading} at ${hex(address)}`, ...columns(rows)];
}

function orElse(lines: string[], nothing: string): string[] {
  return lines.length > 0 ? lines : [nothing];
}

function indentedDump(cpu: SiteCpu, address: number, words: number): string[] {
  return dumpCore(cpu.core, address, words).map((line) => `  ${line}`);
}

export function pdtsTable(_: SiteState, cpu: SiteCpu): string[] {
  const { linkPdts, devicePdts } = cpu.tables;
  const links = cpu.ports.flatMap(({ name, link, unit }) =>
    table(cpu, `PDT.${name} (${link})`, linkPdts[unit], CONTROLLER_PDT),
  );
  const devices = cpu.devices.flatMap(({ name }, unit) =>
    table(cpu, `PDT.${name}`, devicePdts[unit], DEVICE_PDT),
  );
  return orElse([...links, ...devices], `${cpu.name} has no controllers or devices.`);
}

export function controllerTable(cpu: SiteCpu, unit: number): string[] {
  return table(cpu, `${cpu.name}'s PDT.${cpu.ports[unit].name}`, cpu.tables.linkPdts[unit], CONTROLLER_PDT);
}

export function slotsTable(_: SiteState, cpu: SiteCpu): string[] {
  const lines = cpu.ports.flatMap(({ name, link, unit }) => {
    const tables = cpu.tables.controllers[unit];
    const used = slotsInUse(cpu, tables);
    if (tables.slots === 0) return [];
    return [
      `${name} (${link}): ${used.length} of ${plural(tables.slots, 'slot')} in use`,
      ...used.flatMap((slot) => table(cpu, `${name} slot ${slot}`, slotAddress(tables, slot), SLOT_MEANINGS)),
    ];
  });
  return orElse(lines, `${cpu.name} takes no requests, so it has no slots.`);
}

export function buffersTable(_: SiteState, cpu: SiteCpu): string[] {
  const lines = cpu.ports.flatMap(({ name, unit }) => {
    const tables = cpu.tables.controllers[unit];
    return slotsInUse(cpu, tables).flatMap((slot) => {
      const [buffer, count] = [SLOT.buffer, SLOT.count].map((word) =>
        peek(cpu.core, slotAddress(tables, slot) + word),
      );
      if (buffer === 0) return [];
      return [
        `${name} slot ${slot}: ${plural(count, 'byte')} at ${hex(buffer)}`,
        ...indentedDump(cpu, buffer, Math.min(BUFFER_WORDS, wordsFor(count))),
      ];
    });
  });
  return orElse(lines, `No pool buffer of ${cpu.name} is in use.`);
}

export function uftsTable(_: SiteState, cpu: SiteCpu): string[] {
  const lines = nodesInUse(cpu).flatMap(({ node }) => {
    const meanings = isCoreDevice(logicalDeviceOf(cpu, node)) ? CORE_UFT : DEVICE_UFT;
    return table(
      cpu,
      `The UFT of ${ownerOf(cpu, node).name}'s ${requestInWords(cpu, node)}`,
      uftOf(cpu, node),
      meanings,
    );
  });
  return orElse(lines, `No UFT of ${cpu.name} is busy.`);
}

function isForCore(state: SiteState, cpu: SiteCpu, file: number): boolean {
  return routeOf(state, cpu, cpu.tasks[OP], fromCan(file)).end === 'core';
}

/** A UFT's six words with their meanings. It gives no addresses, since the words need not be in core. */
export function uftLines(words: readonly number[], forCore: boolean): string[] {
  const meanings = forCore ? CORE_UFT : DEVICE_UFT;
  return columns(words.map((word, at) => ['', `UFT word ${at + 1}`, hexDigits(word), meanings[at](word)]));
}

export function uftTable(state: SiteState, cpu: SiteCpu, address: number): string[] {
  const name = cpu.ufts.find((each) => each.address === address)?.name;
  const forCore = isForCore(state, cpu, peek(cpu.core, address + UFT.file));
  return table(cpu, name ? `UFT ${name}` : 'The UFT', address, forCore ? CORE_UFT : DEVICE_UFT);
}

export function namedUftsTable(state: SiteState, cpu: SiteCpu): string[] {
  return cpu.ufts.flatMap(({ address }) => ['', ...uftTable(state, cpu, address)]);
}

/** The latest first, each with its UFT as the request left it. */
export function finishedTable(state: SiteState, cpu: SiteCpu): string[] {
  const lines = cpu.finished
    .toReversed()
    .flatMap(({ rex, uft, words }) => [
      `${rexInWords(rex)} ${fromCan(words[UFT.file])}, with its UFT at ${hex(uft)}`,
      ...uftLines(words, isForCore(state, cpu, words[UFT.file])),
    ]);
  return orElse(lines, `No request of the operator's has ended on ${cpu.name}.`);
}

export function queuesTable(_: SiteState, cpu: SiteCpu): string[] {
  const { linkPdts, devicePdts } = cpu.tables;
  const row = (name: string, queue: number): string[] => [
    name,
    soundNodesIn(cpu, queue)
      .map((node) => hex(node))
      .join(' ') || 'empty',
  ];
  return columns([
    ...cpu.ports.flatMap(({ name, unit }) => [
      row(`${name} queue`, linkPdts[unit] + PDT.queue),
      row(`${name} away`, linkPdts[unit] + PDT.away),
    ]),
    ...cpu.devices.map(({ name }, unit) => row(`${name} queue`, devicePdts[unit] + PDT.queue)),
    ...cpu.tasks.flatMap(({ name, tcb }) => (cpu.max ? [row(`${name} unused`, tcb + TCB.unusedNodes)] : [])),
  ]);
}

/** Four lines for each array let several fit on a page. The Core tab shows the rest. */
const ARRAY_WORDS_SHOWN = 32;

export function arrayContents(_: SiteState, cpu: SiteCpu): string[] {
  // Only an ARRAY card gives a length. Any other array reaches no further than the next one.
  const wordsAt = (address: number): number =>
    cpu.tables.arrays.find((card) => card.address === address)?.words ??
    Math.min(
      ...[...namedArrays(cpu).values()].map((other) => (other > address ? other - address : Infinity)),
    );
  return [...namedArrays(cpu)].flatMap(([name, address]) => [
    '',
    `${name} begins`,
    ...indentedDump(cpu, address, Math.min(ARRAY_WORDS_SHOWN, wordsAt(address))),
  ]);
}
