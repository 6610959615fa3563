// Watches a soak and throws on the first broken invariant. It learns what was asked for from events and from the
// requests' own words, and what should come of them from the layout.
import { itemAt, lengthOf } from '../../base/roll.js';
import { fromCan } from '../../hardware/words.js';
import type { CompleteEvent } from '../../max/events.js';
import { NODE, UFT, UFT_WORDS } from '../../max/tables.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';
import type { SiteCpu } from '../../site/state.js';
import type { Layout } from './layout.js';
import { patternAt, payload, sectorText, serialOf } from './payloads.js';
import { checkLinkEnd, checkNodes, insist, nodesAtWork } from './table-checks.js';

// The memo's numbers are repeated here, so that a mistake in the executive's own would be caught.
const READ = 0;
const WRITE = 1;
const ERROR_STATUS = 0x8000;

/** What a request's UFT held when it was made. */
interface Asked {
  count: number;
  options: number;
  position: number;
}

const asBytes = (words: number[]): string =>
  words.map((word) => String.fromCharCode(word >> 8, word & 0xff)).join('');

export class Checker {
  /** The requests that have begun and not ended, by CPU and then by node. */
  private readonly open: Map<number, Asked>[];
  /** By link: who is sending the eight words, and those seen so far. */
  private readonly crossing = new Map<string, { cpu: string; words: number[] }>();
  /** Where each serial number was addressed, and those that have arrived. */
  private readonly addressed = new Map<number, string>();
  private readonly arrived = new Set<number>();
  /** How many items of each medium have been checked. */
  private readonly itemsSeen = new Map<object, number>();
  /** Links with one end cleared since the other. After that, results may rightly go astray. */
  private readonly outOfStep = new Map<string, { cpu: string; steps: number }>();
  /** The CPUs that have had an event since their tables were last checked. */
  private readonly touched = new Set<SiteCpu>();
  private readonly cpus: Map<string, SiteCpu>;

  constructor(
    private readonly site: Site,
    private readonly layout: Layout,
  ) {
    this.open = layout.computers.map(() => new Map());
    this.cpus = new Map(site.quickState.cpus.map((cpu) => [cpu.name, cpu]));
    site.watch((event) => this.notice(event));
    site.onChange.add(() => this.checkTables());
  }

  private notice(event: SiteEvent): void {
    const cpu = 'cpu' in event ? this.cpus.get(event.cpu) : undefined;
    if (!cpu) return;
    this.touched.add(cpu);
    const open = this.open[cpu.index];
    switch (event.type) {
      case 'rex':
        insist(!open.has(event.node), () => `${cpu.name} used a node that was still at work`);
        return this.noteRequest(cpu, event);
      case 'complete':
        this.checkMedia(cpu);
        return this.checkResult(cpu, event);
      case 'lost':
        for (const node of [...open.keys()]) if (!nodesAtWork(cpu).includes(node)) open.delete(node);
        return;
      case 'cpu':
        return event.change === 'cleared' ? this.noteClear(cpu) : undefined;
      case 'fault':
        return insist(
          event.fault === 'stale-acknowledgement' && this.outOfStep.size > 0,
          () => `${cpu.name} faulted: ${event.message}`,
        );
      case 'word':
      case 'header':
      case 'dmp':
        return this.checkWire(event);
    }
  }

  private noteRequest(cpu: SiteCpu, { node, count, task, file, service }: SiteEvent & { type: 'rex' }): void {
    const uft = cpu.max ? cpu.core[node + NODE.uft] : node - UFT_WORDS;
    const options = cpu.core[uft + UFT.options];
    this.open[cpu.index].set(node, { count, options, position: cpu.core[uft + UFT.position] });
    const target = this.layout.computers[cpu.index].files[file];
    if (task !== 'LKT' && service === WRITE && target.device)
      this.addressed.set(options, `C${target.cpu}.${target.device}`);
  }

  /** Clearing the far end too, with no step between, puts the link back in step. */
  private noteClear(cpu: SiteCpu): void {
    const { steps } = this.site.quickState;
    this.open[cpu.index].clear();
    for (const { link } of cpu.ports) {
      const earlier = this.outOfStep.get(link);
      this.crossing.delete(link);
      if (earlier && earlier.cpu !== cpu.name && earlier.steps === steps) this.outOfStep.delete(link);
      else this.outOfStep.set(link, { cpu: cpu.name, steps });
    }
  }

  /** One transfer at a time: eight words in order from one end, and nothing else meanwhile. */
  private checkWire(event: SiteEvent & { type: 'word' | 'header' | 'dmp' }): void {
    const { link, cpu } = event;
    const current = this.crossing.get(link) ?? { cpu, words: [] };
    if (event.type === 'word') {
      insist(
        current.cpu === cpu && current.words.push(event.word) === event.index,
        () => `word ${event.index} crossed ${link} out of turn`,
      );
      this.crossing.set(link, current);
      return;
    }
    const expected = event.type === 'header' ? event.words : [];
    insist(
      String(current.words) === String(expected),
      () => `a ${event.type} crossed ${link} in the middle of another transfer`,
    );
    this.crossing.delete(link);
  }

  /** Whatever has been printed or put on tape is intact, on the right device, and there once. */
  private checkMedia(cpu: SiteCpu): void {
    for (const { name, medium } of cpu.devices) {
      for (let at = this.itemsSeen.get(medium) ?? 0; name !== 'DA' && at < lengthOf(medium.items); at++) {
        this.itemsSeen.set(medium, at + 1);
        const text = itemAt(medium.items, at);
        if (typeof text !== 'string') continue;
        const serial = serialOf(text);
        insist(
          text === payload(serial),
          () => `${cpu.name}.${name} got damaged data: ${JSON.stringify(text)}`,
        );
        insist(
          this.addressed.get(serial) === `${cpu.name}.${name}`,
          () => `${text} went to the wrong device, ${cpu.name}.${name}`,
        );
        insist(!this.arrived.has(serial), () => `${text} arrived twice`);
        this.arrived.add(serial);
      }
    }
  }

  private checkResult(cpu: SiteCpu, { node, task, file, service, status, data = '' }: CompleteEvent): void {
    const asked = this.open[cpu.index].get(node);
    insist(this.open[cpu.index].delete(node), () => `a node of ${cpu.name} came home twice`);
    const target = this.layout.computers[cpu.index].files[file];
    if (!asked || task === 'LKT' || (target.device && target.hops > 0 && this.outOfStep.size > 0)) return;
    const { count, options, position } = asked;
    const what = (): string => `${cpu.name}'s service ${service} on ${file}`;
    const far = this.site.quickState.cpus[target.cpu];
    const farCleared =
      !target.device &&
      cpu.ports.some(({ link, farCpu }) => farCpu === far.index && this.outOfStep.has(link));
    if (farCleared) return;
    const nowhere = !target.device && fromCan(options) === 'NO';
    insist(status === (nowhere ? ERROR_STATUS : 0), () => `${what()} ended with status ${status}`);
    const offsets = Array.from({ length: (count + 1) >> 1 }, (_, at) => position + at);
    if (service === READ) {
      const expected = target.device
        ? sectorText(target.cpu, position).padEnd(count, '\0')
        : asBytes(offsets.map((at) => patternAt(target.cpu, at)));
      insist(
        Buffer.from(data, 'hex').toString('latin1') === expected.slice(0, count),
        () => `${what()} read the wrong data`,
      );
    } else if (service === WRITE && !target.device && !nowhere) {
      const found = asBytes(offsets.map((at) => far.core[far.tables.arrays[0].address + at]));
      insist(
        found === payload(position).padEnd(found.length, '\0'),
        () => `${what()} left ${JSON.stringify(found)} in ${far.name}`,
      );
    } else if (service === WRITE && target.device && target.device !== 'DA')
      insist(this.arrived.has(options), () => `${what()} ended, but its data never arrived`);
  }

  private checkTables(): void {
    for (const cpu of this.touched) {
      checkNodes(cpu, this.open[cpu.index]);
      for (const { unit, link } of cpu.ports)
        checkLinkEnd(this.site.quickState, cpu, unit, !this.outOfStep.has(link));
    }
    this.touched.clear();
  }
}
