// A Value Change Dump of the links, for waveform viewers. Each link is a scope, with a scope inside for each end.
import type { HandlerEvent, LinkEvent } from '../link/events.js';

export interface EndLevels {
  cpu: string;
  lines: number;
  /** The far end's select lines, as this end senses them. */
  sensed: number;
  word3: number;
  pass: number;
}

export interface LinkLevels {
  link: string;
  plugged: boolean;
  ends: EndLevels[];
}

const LINK_SIGNALS = { data: 16, dmp_words: 16, plugged: 1 };
const END_SIGNALS = { select: 4, word3: 3, pass: 2 };
/** These have codes of their own, so that the others keep the codes that they have had in every release. */
const LATER_END_SIGNALS = { sensed: 4 };

export class VcdWriter {
  private readonly signals = new Map<string, { code: string; bits: number; value?: number }>();
  private initial: { links: LinkLevels[]; t: number };
  private begun = false;
  private writtenNs = -1;
  /** A dump cannot run backwards, so after a jump its times are ahead of the site's by this much. */
  private offsetNs = 0;

  /** `levels` gives the links as they are now. */
  constructor(
    private readonly levels: () => LinkLevels[],
    private readonly write: (line: string) => void,
  ) {
    this.initial = { links: levels(), t: 0 };
  }

  notice(event: LinkEvent): void {
    const { t } = event;
    this.begin();
    switch (event.type) {
      case 'select':
      case 'handler':
        if (event.word3 === 0) this.set(t, `${event.link} dmp_words`, 0);
        this.setEnd(t, event.link, event);
        return this.carryLines(event);
      case 'sense':
        return this.set(t, `${event.link} ${event.cpu} sensed`, event.lines);
      // An end whose cable is out forgets what it last sensed when it is cleared.
      case 'cpu':
        return this.setSensed(t, this.levels());
      case 'word':
        return this.set(t, `${event.link} data`, event.word);
      case 'dmp':
        return this.set(t, `${event.link} dmp_words`, event.count);
      case 'cable':
        this.set(t, `${event.link} plugged`, event.change === 'plugged' ? 1 : 0);
        return this.setSensed(t, this.levels());
    }
  }

  /** The whole state has been replaced. */
  jump(t: number, cause: string): void {
    if (!this.begun) {
      this.initial = { links: this.levels(), t };
      return;
    }
    this.offsetNs = Math.max(this.offsetNs, this.writtenNs + 1 - t);
    this.write(`$comment ${cause} to ${t} ns $end`);
    this.setAll(t, this.levels());
  }

  end(t: number): void {
    this.begin();
    this.stamp(t);
  }

  private begin(): void {
    if (this.begun) return;
    this.begun = true;
    const { links, t } = this.initial;
    const declared = { s: 0, r: 0 };
    const declare = (path: string, signals: Record<string, number>, series: keyof typeof declared): void => {
      for (const [signal, bits] of Object.entries(signals)) {
        const code = `${series}${declared[series]++}`;
        this.signals.set(`${path} ${signal}`, { code, bits });
        this.write(`$var wire ${bits} ${code} ${signal} $end`);
      }
    };
    const scope = (name: string, path: string, signals: Record<string, number>): void => {
      this.write(`$scope module ${name.replaceAll('-', '_')} $end`);
      declare(path, signals, 's');
    };
    this.write('$version modlink $end');
    this.write('$timescale 1ns $end');
    // Viewers reject a dump with no signals, which a site with no links would give.
    scope('site', 'site', { links: 8 });
    for (const { link, ends } of links) {
      scope(link, link, LINK_SIGNALS);
      for (const { cpu } of ends) {
        scope(cpu, `${link} ${cpu}`, END_SIGNALS);
        declare(`${link} ${cpu}`, LATER_END_SIGNALS, 'r');
        this.write('$upscope $end');
      }
      this.write('$upscope $end');
    }
    this.write('$upscope $end');
    this.write('$enddefinitions $end');
    this.set(t, 'site links', links.length);
    this.setAll(t, links);
  }

  private setAll(t: number, links: LinkLevels[]): void {
    for (const { link, plugged, ends } of links) {
      for (const [signal, value] of Object.entries({ data: 0, dmp_words: 0, plugged: plugged ? 1 : 0 }))
        this.set(t, `${link} ${signal}`, value);
      for (const end of ends) this.setEnd(t, link, end);
    }
    this.setSensed(t, links);
  }

  private setSensed(t: number, links: LinkLevels[]): void {
    for (const { link, ends } of links)
      for (const { cpu, sensed } of ends) this.set(t, `${link} ${cpu} sensed`, sensed);
  }

  /** The far end senses what this one drives, as the cable carries it, unless the cable is out. */
  private carryLines({ t, link, cpu, lines, sensed = lines }: HandlerEvent): void {
    if (this.signals.get(`${link} plugged`)?.value !== 1) return;
    const ends = this.initial.links.find((each) => each.link === link)?.ends ?? [];
    for (const far of ends) if (far.cpu !== cpu) this.set(t, `${link} ${far.cpu} sensed`, sensed);
  }

  private setEnd(t: number, link: string, { cpu, lines, word3, pass }: Omit<EndLevels, 'sensed'>): void {
    this.set(t, `${link} ${cpu} select`, lines);
    this.set(t, `${link} ${cpu} word3`, word3);
    this.set(t, `${link} ${cpu} pass`, pass);
  }

  private stamp(t: number): void {
    if (t + this.offsetNs > this.writtenNs) this.write(`#${(this.writtenNs = t + this.offsetNs)}`);
  }

  private set(t: number, name: string, value: number): void {
    const signal = this.signals.get(name);
    if (!signal || signal.value === value) return;
    signal.value = value;
    this.stamp(t);
    const digits = (value % 2 ** signal.bits).toString(2).padStart(signal.bits, '0');
    this.write(signal.bits === 1 ? digits + signal.code : `b${digits} ${signal.code}`);
  }
}
