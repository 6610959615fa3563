// What a stuck line or a garbled word has done, kept so that diagnosis can name the part after it is repaired or the
// word has gone by. A mishap is noted only where it can do lasting harm, and is forgotten once that harm is ruled out,
// so that it is not blamed for a later trouble. Nothing in the emulation reads any of this.
import { STATUS } from '../hardware/devices/status.js';
import { stuckLines } from '../hardware/malfunctions.js';
import { type Cable, NONE, type Port } from '../hardware/port.js';
import { WORD_MASK, wordsFor } from '../hardware/words.js';
import { findArray } from '../link/arrays.js';
import { operationIn } from '../link/passes.js';
import {
  blockDirection,
  complement,
  HEADER,
  LINK_PDT,
  OPERATION,
  RECORD_LIMIT,
  SLOT,
} from '../link/tables.js';
import { findTask } from '../max/cpu.js';
import { contains } from '../max/heap.js';
import type { CpuWithRecords, Mishap } from './records.js';

interface Site {
  cpus: readonly CpuWithRecords[];
}

type End = [CpuWithRecords, Port];

function bothEnds({ cpus }: Site, cpu: CpuWithRecords, port: Port): [End, End] {
  const far = cpus[port.farCpu];
  return [
    [cpu, port],
    [far, far.ports[port.farPort]],
  ];
}

function operationAt([cpu, { unit }]: End): number {
  return operationIn(cpu, cpu.tables.controllers[unit]);
}

function setOutOfStep(ends: readonly End[], mishap: Mishap | null): void {
  for (const [cpu, { unit }] of ends) cpu.records.links[unit].outOfStep = mishap;
}

function firstStuckLine(ends: readonly End[]): Mishap | null {
  for (const [cpu, port] of ends)
    for (const { line, on } of stuckLines(port))
      return { cpu: cpu.name, controller: port.name, is: on ? 'line on' : 'line off', number: line };
  return null;
}

/** To be called after lines have been stuck or freed. `wasStalled` says whether the handshake had already stopped. */
export function noteStuckLines(site: Site, cpu: CpuWithRecords, port: Port, wasStalled: boolean): void {
  const ends = bothEnds(site, cpu, port);
  const stuck = firstStuckLine(ends);
  const isIdle = (end: End): boolean => operationAt(end) === OPERATION.none && end[1].sampled <= 0;
  if (stuck ? !wasStalled : ends.every(isIdle)) setOutOfStep(ends, stuck);
}

/** Whether a handshake has begun on this link, and neither handler has anything more coming. */
export function isStalled(
  site: Site & { cables: readonly Cable[] },
  cpu: CpuWithRecords,
  port: Port,
): boolean {
  const ends = bothEnds(site, cpu, port);
  const { plugged, moving } = site.cables[port.cable];
  return (
    plugged &&
    !moving &&
    ends.some((end) => operationAt(end) !== OPERATION.none) &&
    ends.every(([{ state }, { sampled }]) => state === 'running' && sampled === NONE)
  );
}

/** To be called once a CPU has been cleared. A line that is still stuck will mislead its handlers afresh. */
export function noteLinesAfterClear(site: Site, cpu: CpuWithRecords): void {
  for (const port of cpu.ports) {
    const ends = bothEnds(site, cpu, port);
    const stuck = firstStuckLine(ends);
    if (stuck || operationAt(ends[1]) === OPERATION.none) setOutOfStep(ends, stuck);
  }
}

/** The eight words of the transaction that this end has originated, as its handler has them. */
function headerAt([cpu, { unit }]: End): number[] {
  const record = cpu.core[cpu.tables.linkPdts[unit] + LINK_PDT.parameters];
  return HEADER.map((offset) => cpu.core[(record + offset) & WORD_MASK]);
}

function field(header: readonly number[], offset: (typeof HEADER)[number]): number {
  return header[HEADER.indexOf(offset)];
}

/** Which way the block would go, by these eight words. */
function blockOf(request: number, header: readonly number[]): 'out' | 'in' | 'off' {
  const length = request === OPERATION.sendAck ? field(header, SLOT.length) : RECORD_LIMIT;
  const isEmpty = field(header, SLOT.count) === 0 || length === 0;
  return isEmpty ? 'off' : blockDirection(request, field(header, SLOT.rex));
}

/** A header that has crossed intact, between ends that agree what it is, shows that they are in step. */
export function noteWhetherInStep(site: Site, cpu: CpuWithRecords, port: Port): void {
  const mishap =
    cpu.records.links[port.unit].outOfStep ?? site.cpus[port.farCpu].records.links[port.farPort].outOfStep;
  if (!mishap) return;
  const ends = bothEnds(site, cpu, port);
  const [near, far] = ends;
  if (operationAt(far) !== complement(operationAt(near))) {
    for (const [end] of ends) end.records.spoiled ??= mishap;
  } else if (headerAt(near).every((word, at) => word === port.sent[at]))
    setOutOfStep(ends, firstStuckLine(ends));
}

/** Where a write of core will land, if the far end knows the array that its header names. */
function landing(far: CpuWithRecords, header: readonly number[]): number | undefined {
  const array = findArray(far, field(header, SLOT.options));
  return array === undefined ? undefined : (array + field(header, SLOT.position)) & WORD_MASK;
}

/**
 * Whether a stray block lies wholly in free core or in an ARRAY card's array, where it can spoil no table or program.
 */
function isSpareRoom({ free, tables }: CpuWithRecords, address: number, words: number): boolean {
  return [...free, ...tables.arrays].some(
    (extent) => contains(extent, address) && contains(extent, address + words - 1),
  );
}

/** To be called as word `number` of a header, counted from 1, arrives from this port as `arrived`. */
export function noteGarble(
  site: Site,
  cpu: CpuWithRecords,
  port: Port,
  number: number,
  arrived: number,
): void {
  const ends = bothEnds(site, cpu, port);
  const [near, [far]] = ends;
  const mishap: Mishap = { cpu: cpu.name, controller: port.name, is: 'word', number };
  const request = operationAt(near);
  const sent = headerAt(near);
  const believed = [...port.sent.slice(0, number - 1), arrived, ...sent.slice(number)];
  const garbled = HEADER[number - 1];
  const isAck = request === OPERATION.sendAck;
  const owner = isAck ? far : cpu;
  const open = owner.records.open.find(({ node }) => node === field(sent, SLOT.node));
  if (open) owner.records.garbledRequest = { uft: open.uft, mishap };

  const block = blockOf(request, believed);
  // Ruling 8: the originator of a core request gives up if the far end arms for no block.
  const isRefused = request === OPERATION.sendCore && block === 'off';
  if (block !== blockOf(request, sent) && !isRefused) setOutOfStep(ends, mishap);
  if (request !== OPERATION.sendCore) {
    const leavesBusy = isAck && garbled === SLOT.status && (arrived & STATUS.busy) !== 0;
    if (garbled === SLOT.node) owner.records.spoiled = mishap;
    else if (leavesBusy) owner.records.spoiled ??= mishap;
  } else if (block === 'out' && (garbled === SLOT.options || garbled === SLOT.position)) {
    const landedAt = landing(far, believed);
    const words = wordsFor(field(believed, SLOT.count));
    if (landedAt !== undefined && !isSpareRoom(far, landedAt, words))
      far.records.spoiled ??= { ...mishap, landedAt };
  }
}

/**
 * Whether a mishap that spoiled a CPU has sent a node astray. A stuck line does so if the ends mistake the operation.
 */
export function losesNode({ is, number }: Mishap): boolean {
  return is !== 'word' || HEADER[number - 1] === SLOT.node;
}

/**
 * A stray block or a busy status may have done no harm. After a deposit among the tables, damage is not put down to it.
 */
export function noteDepositInTables({ records, state }: CpuWithRecords): void {
  if (state !== 'faulted' && records.spoiled && !losesNode(records.spoiled)) records.spoiled = null;
}

/** The garble of a program's last request through one of its UFTs, or one that has sent a block into the program. */
export function garbleOfProgram(cpu: CpuWithRecords, task: string): Mishap | undefined {
  const { garbledRequest, spoiled } = cpu.records;
  const body = findTask(cpu, task)?.body;
  if (!body) return undefined;
  if (spoiled?.landedAt !== undefined && contains(body, spoiled.landedAt)) return spoiled;
  return garbledRequest && contains(body, garbledRequest.uft) ? garbledRequest.mishap : undefined;
}
