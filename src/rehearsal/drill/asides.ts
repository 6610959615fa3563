// What a trainee may still wonder once each cure has been explained: why one cure mended other programs too, and
// why a fault raised no alarm.
import { listOf } from '../../base/problem.js';
import type { Trouble } from '../../recovery/finding.js';
import type { SiteEvent } from '../../site/events.js';
import { taskInWords } from '../../site/wording.js';
import type { Attempt } from './attempt.js';

function sharedCures(troubles: readonly Trouble[]): string[] {
  const usersOf = new Map<string, string[]>();
  for (const { namer, cpu, task = cpu } of troubles) {
    if (!namer) continue;
    const name = taskInWords(namer.cpu, namer.task);
    usersOf.set(name, [...(usersOf.get(name) ?? []), taskInWords(cpu, task)]);
  }
  return [...usersOf].map(
    ([namer, users]) =>
      `${listOf(users, 'and')} failed only for want of an array that ${namer} names. Starting that program gives the name again, so no other cure is needed for that.`,
  );
}

/** Only these two faults can pass with no alarm and no harm, since they do no more than make a request wait. */
function harmlessFault(event: SiteEvent, troubles: readonly Trouble[]): string[] {
  if (event.type === 'device' && event.change === 'offline') {
    const showed = troubles.some(({ cpu, device }) => cpu === event.cpu && device === event.device);
    const text = `${event.cpu}'s ${event.device} was taken offline, but raised no alarm, since no request was kept waiting for it.`;
    return showed ? [] : [text];
  }
  if (event.type === 'cable' && event.change === 'unplugged') {
    const showed = troubles.some(({ kind, link }) => kind === 'link-hung' && link === event.link);
    const text = `${event.link} was unplugged, but raised no alarm, since nothing was kept from crossing it.`;
    return showed ? [] : [text];
  }
  return [];
}

/** A paragraph for each cure that mended other programs too, and for each fault that raised no alarm. */
export function asidesOf({ timeline, downtime: { troubles } }: Attempt): string[] {
  const harmless = timeline.all.flatMap(({ by, event, undone }) =>
    by === 'drill' && event && !undone ? harmlessFault(event, troubles) : [],
  );
  return [...sharedCures(troubles), ...new Set(harmless)];
}
