// Where the link software's tables are in one CPU's core.
import type { ExecutiveTables, MaxCpu, System } from '../max/cpu.js';
import type { Extent } from '../max/heap.js';
import type { NameList } from '../max/name-list.js';
import type { HandshakeEvent, LinkEvent } from './events.js';

export interface ControllerTables {
  pdt: number;
  /** The slots, then one more record of the same shape for transactions that need no slot. */
  workArea: number;
  slots: number;
  pool: number;
  /** LKT's own words: the list of slots that it is serving, then for each slot a UFT for its acknowledgement. */
  lktArea: number;
}

export interface LinkTables extends ExecutiveTables {
  controllers: readonly ControllerTables[];
  /** Arrays named by ARRAY cards and by REX #44. */
  arrayList: NameList;
  /** The ARRAY cards' arrays, the only ones whose length is known. */
  arrays: readonly (Extent & { name: string })[];
  /** Whether the sysgen has the ADREX card that provides REX #44. */
  adrex: boolean;
  /** Without MAX: the entry point LINK. */
  linkEntry: number;
  /** The PDTs, L$BUSY, the logical device table and the array list lie below this address. */
  end: number;
}

export interface LinkCpu extends MaxCpu {
  /** The UFTs that the operator has built and named. */
  ufts: { name: string; address: number }[];
  tables: LinkTables;
}

export interface LinkSystem<Cpu extends LinkCpu = LinkCpu> extends System<Cpu> {
  emit(event: Exclude<LinkEvent, HandshakeEvent>): void;
  /**
   * Counts an event of a handshake. Only if this returns true does anyone want the event, so it need not be built
   * otherwise.
   */
  countHandshake(): boolean;
  /** Tells of the event that has just been counted. */
  emitHandshake(event: HandshakeEvent): void;
}
