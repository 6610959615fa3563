// What is wrong with each CPU, in a few words. Panels, strips and the map all say it from here, so they agree.
import { plural } from '../../base/plural.js';
import { listOf } from '../../base/problem.js';
import type { Role } from '../../formats/theme.js';
import type { TroubleKind } from '../../recovery/finding.js';
import type { Site } from '../../site/site.js';
import type { SeenTrouble } from '../secrecy/sight.js';
import { cpuNames, linksWithEnds } from './panel.js';

/** Some text, and the role that gives it its colour. */
export interface Ink {
  text: string;
  role: Role;
}

export interface Ailment {
  /** The trouble began here. A seat that is shown only symptoms never finds this so. */
  isCause: boolean;
  /** Each reads truly straight after the CPU's name. The one that matters most comes first. */
  phrases: string[];
}

/**
 * Describes the troubles of one kind that one CPU has, which share a link if they have one. `far` is that link's other
 * end.
 */
type Phrase = (alike: SeenTrouble[], far: string, hasOneLink: boolean) => string;

function programs(alike: SeenTrouble[]): string {
  return listOf(
    alike.map(({ cpu, task = '' }) => (task === cpu ? 'its program' : task)),
    'and',
  );
}

const PHRASES: Record<TroubleKind, Phrase> = {
  'hardware-fault': ([{ link, root }], far, hasOneLink) =>
    root?.brief ?? (link ? `${hasOneLink ? 'its link' : `link to ${far}`} is erratic` : 'I/O errors'),
  'trapped-node': ({ length }, far) => `${plural(length, 'node')} trapped in ${far}`,
  'orphan-slot': ({ length }) => plural(length, 'orphan slot'),
  'stale-acknowledgement': () => 'it got a stale ack',
  'link-hung': ([{ root }], far, hasOneLink) =>
    `${hasOneLink ? 'its link' : `link to ${far}`} ${(root?.link && root.brief) || 'is hung'}`,
  'damaged-tables': () => 'a request cannot end',
  starved: ({ length }) => `${plural(length, 'request')} starved`,
  'lkt-down': () => 'its LKT is down',
  'device-offline': (alike) =>
    `${listOf(
      alike.map(({ device = '' }) => device),
      'and',
    )} held up`,
  'cpu-halted': () => 'it is halted',
  'cpu-fault': () => 'it stopped on a fault',
  'program-stopped': (alike) => `${programs(alike)} stopped`,
  'requests-failing': (alike) => `${programs(alike)} is failing`,
  'output-stopped': (alike) => `${programs(alike)} fell silent`,
};

/** To a seat that is not shown causes, a stuck line might be at either end of its link. */
function isOfBothEnds({ kind, link, root }: SeenTrouble): boolean {
  return kind === 'link-hung' || (kind === 'hardware-fault' && link !== undefined && !root);
}

/** By the CPU's name. A CPU with nothing wrong has no entry. */
export function ailmentsOf(site: Site, troubles: readonly SeenTrouble[]): Map<string, Ailment> {
  const ailments = new Map<string, Ailment>();
  if (troubles.length === 0) return ailments;
  const ends = new Map(linksWithEnds(site).map(({ name, ends }) => [name, ends]));
  for (const { name } of cpuNames(site)) {
    const endsOfLink = ({ link = '' }: SeenTrouble): string[] => ends.get(link) ?? [];
    const hasOneLink = [...ends.values()].filter((pair) => pair.includes(name)).length === 1;
    const own = troubles.filter((each) =>
      isOfBothEnds(each) ? endsOfLink(each).includes(name) : each.cpu === name,
    );
    const phrase = (trouble: SeenTrouble): string =>
      PHRASES[trouble.kind](
        own.filter(({ kind, link }) => kind === trouble.kind && link === trouble.link),
        endsOfLink(trouble).find((end) => end !== name) ?? '',
        hasOneLink,
      );
    const root = troubles.find((each) => each.root?.cpu === name)?.root;
    // Where a root cause is on this CPU, its few words stand for all the troubles that it has caused here. An LKT that
    // is still down is said in the present tense instead.
    const stillDown = own.find((each) => each.kind === 'lkt-down' && each.root?.text === root?.text);
    const cause = root && (stillDown ? phrase(stillDown) : root.brief);
    const awaitsRun = root && own.some((each) => each.kind === 'cpu-halted' && each.root?.text === root.text);
    const rest = own.filter((each) => !root || each.root?.text !== root.text).map(phrase);
    const phrases = [
      ...new Set([...(cause ? [cause] : []), ...(awaitsRun ? ['it needs RUN'] : []), ...rest]),
    ];
    if (phrases.length > 0) ailments.set(name, { isCause: root !== undefined, phrases });
  }
  return ailments;
}

/** As much of it as fits. A phrase is never cut, since half of one may say something else. */
export function ailmentInks({ isCause, phrases }: Ailment, width: number): Ink[] {
  const badge: Ink[] = isCause ? [{ text: '[CAUSE]', role: 'alarm' }] : [];
  const room = width - (isCause ? '[CAUSE] '.length : 0);
  const wordings = phrases.map(
    (_, dropped) =>
      phrases.slice(0, phrases.length - dropped).join('; ') + (dropped > 0 ? `; ${dropped} more` : ''),
  );
  const text = [...wordings, phrases[0]].find(({ length }) => length <= room);
  if (text === undefined) return isCause ? badge : [{ text: 'alarm', role: 'error' }];
  return [...badge, { text: isCause ? ` ${text}` : text, role: 'error' }];
}
