// A soak of recovery: programs, rings, and deposits into the tables. It judges from events alone, and shares no logic
// with diagnosis or the plan.
import type { RexEvent } from '../../max/events.js';
import { Failure } from '../../operator/language/command.js';
import { troublesAt } from '../../recovery/outages.js';
import type { SiteEvent } from '../../site/events.js';
import type { Site } from '../../site/site.js';
import type { Random } from '../random.js';
import type { Layout } from './layout.js';
import { addMalfunctions } from './malfunctions.js';
import { addTrafficAndFaults, loadPrograms } from './recovery-script.js';
import { ScriptWriter } from './script.js';
import { insist } from './table-checks.js';

/** Runs lines, and keeps them for the script of a failure. */
export type Play = (...lines: string[]) => void;

/** A request that lasts this long is taken never to end. It is over thirty times a soak's longest sleep. */
const PATIENCE_SECONDS = 30;
/**
 * How often the soak looks at the site while it waits for something. The waits between its looks are part of a seed's
 * script, so this is fixed.
 */
const LOOKS_PER_SECOND = 4;

/** The requests that have begun and not ended, and who has had a success. */
class RequestWatcher {
  readonly succeeded = new Set<string>();
  private readonly open = new Map<string, RexEvent>();

  constructor(site: Site) {
    site.watchWithoutHandshakes((event) => this.notice(event));
  }

  /** Notes the requests that are open now. The function that it returns lists those of them that have not yet ended. */
  followOpen(): () => RexEvent[] {
    const marked = [...this.open];
    return () =>
      marked.filter(([key, request]) => this.open.get(key) === request).map(([, request]) => request);
  }

  private notice(event: SiteEvent): void {
    if (event.type === 'rex') this.open.set(`${event.cpu} ${event.node}`, event);
    else if (event.type === 'complete') {
      this.open.delete(`${event.cpu} ${event.node}`);
      if (event.status === 0) this.succeeded.add(`${event.cpu}.${event.task}`);
    } else if (event.type === 'lost' || (event.type === 'cpu' && event.change === 'cleared')) {
      for (const [key, { cpu, task }] of this.open)
        if (cpu === event.cpu && (event.type === 'cpu' || task === event.task)) this.open.delete(key);
    }
  }
}

/** Diagnosis must not blame an abort, a clear, a deposit or a malfunction that the script never gave. */
function checkCauses(site: Site, lines: readonly string[]): void {
  const happened = (command: RegExp): boolean => lines.some((line) => command.test(line));
  for (const { symptom, cause } of troublesAt(site)) {
    const [, aborted] = /(\w+)'s LKT was aborted/.exec(cause) ?? [];
    const [, cleared] = /(C\d+) was cleared/.exec(cause) ?? [];
    const [, cpu, part] = /(C\d+)'s (\w+) (?:garbled|ha[sd] select line|fails|is failing)/.exec(cause) ?? [];
    insist(
      (!part || happened(new RegExp(`^fail ${cpu}\\.${part} `))) &&
        (!aborted || happened(new RegExp(`^${aborted}: abort LKT`))) &&
        (!cleared || happened(new RegExp(`^clear ${cleared}$`))) &&
        (!/damaged|overwritten/.test(cause) || happened(/ deposit /)),
      () => `diagnosis names what never happened: ${symptom}: ${cause}`,
    );
  }
}

export function soakRecovery(
  random: Random,
  layout: Layout,
  site: Site,
  play: Play,
  { malfunctions = false } = {},
): void {
  const watcher = new RequestWatcher(site);
  const waitFor = (holds: () => boolean): boolean => {
    for (let turn = 0; turn < LOOKS_PER_SECOND * PATIENCE_SECONDS && !holds(); turn++)
      play(`wait ${1000 / LOOKS_PER_SECOND}ms`);
    return holds();
  };
  const writer = new ScriptWriter(random, layout);
  const programs = loadPrograms(random, layout, writer);
  const loaded = writer.lines.length;
  addTrafficAndFaults(random, layout, writer, programs);
  if (malfunctions) addMalfunctions(random, layout, writer.lines, loaded);
  play(...writer.lines);
  checkCauses(site, writer.lines);

  // Some runs recover at once. The others first check that any request which never ends is diagnosed.
  if (random.percent(60)) {
    const stillOpen = watcher.followOpen();
    insist(
      waitFor(() => stillOpen().length === 0 || troublesAt(site).length > 0),
      () =>
        `there is no finding and no outage, but a request of ${stillOpen()[0].cpu}'s ${stillOpen()[0].task} never ends`,
    );
    checkCauses(site, writer.lines);
  }

  try {
    play('recover', 'expect working');
  } catch (error) {
    // Several programs together may ask more of a device than it can do. Then some request must really never end.
    if (
      !(error instanceof Failure) ||
      !error.problems.every(({ message }) => message.includes('never gets its turn'))
    )
      throw error;
    const stillOpen = watcher.followOpen();
    return insist(
      !waitFor(() => stillOpen().length === 0),
      () => `every request ends, though recover says: ${error.message}`,
    );
  }
  watcher.succeeded.clear();
  const idle = (): string[] => programs.filter((each) => !watcher.succeeded.has(each));
  insist(
    waitFor(() => idle().length === 0),
    () => `after recover, ${idle()[0]} makes no progress`,
  );

  // The plan rightly leaves alone a cable or a device that nothing was using. Put those back, and try every file.
  const probe = new ScriptWriter(random, layout);
  probe.reconnectAll();
  play(...probe.lines, ...programs.map((each) => each.replace('.', ': dismiss ')), 'wait');
  for (const { name, files } of layout.computers) {
    for (const file of Object.keys(files)) {
      watcher.succeeded.clear();
      play(`${name}: write ${file} "?" array=BUF`);
      insist(watcher.succeeded.has(`${name}.OP`), () => `after recover, ${name}'s ${file} does not work`);
    }
  }
  play('expect working');
}
