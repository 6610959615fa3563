// The operator's copy: a read, then a write of what was read, by ordinary REX. It is part of the state, so it
// survives a snapshot and follows `back`.
import { hexToBytes } from '../base/bytes.js';
import { plural } from '../base/plural.js';
import { SECTOR_BYTES } from '../hardware/devices/disk.js';
import { describeStatus, STATUS } from '../hardware/devices/status.js';
import { fromCan, WORD_MASK } from '../hardware/words.js';
import { RECORD_LIMIT } from '../link/tables.js';
import { OP } from '../max/cpu.js';
import type { CompleteEvent } from '../max/events.js';
import { SERVICE } from '../max/services.js';
import type { CopyEvent } from './events.js';
import { submit } from './requests.js';
import type { Copy, CopySpec, Request, SiteCpu, SiteSystem, Ticket } from './state.js';

export function copyName({ from, to }: CopySpec): string {
  return `copy ${fromCan(from)} to ${fromCan(to)}`;
}

function request(sys: SiteSystem, cpu: SiteCpu, copy: Copy, fields: Partial<Request>): void {
  const blank: Request = {
    task: OP,
    rex: SERVICE.read,
    file: copy.from,
    count: 0,
    buffer: copy.buffer,
    text: null,
    options: 0,
    position: 0,
  };
  copy.ticket = submit(sys, cpu, Object.assign(blank, fields), 'copy');
}

function end(sys: SiteSystem, cpu: SiteCpu, copy: Copy, outcome: CopyEvent['outcome'], why = ''): void {
  const { records, marks } = copy;
  const tally = plural(records, 'record') + (copy.all ? ` and ${plural(marks, 'mark')}` : '');
  const message = `${copyName(copy)}: ${outcome === 'done' ? tally : `${why}; stopped after ${tally}`}`;
  cpu.copies.splice(cpu.copies.indexOf(copy), 1);
  sys.emit({
    t: sys.clock.nowNs,
    type: 'copy',
    cpu: cpu.name,
    copy: copy.id,
    outcome,
    records,
    marks,
    message,
  });
}

function readNext(sys: SiteSystem, cpu: SiteCpu, copy: Copy): void {
  if (copy.readAt > WORD_MASK) return end(sys, cpu, copy, 'done');
  request(sys, cpu, copy, { count: copy.fromDisk ? SECTOR_BYTES : copy.limit, position: copy.readAt });
}

export function startCopy(sys: SiteSystem, cpu: SiteCpu, spec: CopySpec): void {
  const copy: Copy = {
    ...spec,
    id: sys.state.tickets + 1,
    ticket: 0,
    readAt: 0,
    writeAt: 0,
    records: 0,
    marks: 0,
    skipped: 0,
  };
  cpu.copies.push(copy);
  readNext(sys, cpu, copy);
}

function nextRecord({ records, skipped }: Copy): string {
  return `record ${records + skipped + 1}`;
}

function limitInWords({ limit, buffer }: Copy): string {
  if (limit === RECORD_LIMIT) return `${limit} bytes through a link`;
  if (limit === WORD_MASK) return `${limit} bytes, the most that a REX can count`;
  const reason = buffer === null ? '(16 KB)' : 'from its buffer to the end of core';
  return `${limit} bytes ${reason}; to carry it, "backrecord" and copy again with buffer=#2000`;
}

function afterRead(
  sys: SiteSystem,
  cpu: SiteCpu,
  copy: Copy,
  { status, position, data = '' }: CompleteEvent,
): void {
  const record = nextRecord(copy);
  if (status & STATUS.tooLong)
    return end(sys, cpu, copy, 'failed', `${record} is over the limit of ${limitInWords(copy)}`);
  // A drive that has passed a bad record says where it now is. One that has not moved would fail again without end.
  if (status & STATUS.badRecord && (data || position !== copy.readAt)) {
    const fate = data ? 'its data is copied without the flag' : 'has no data, so it is left out';
    const message = `${copyName(copy)}: ${record} is flagged bad, and ${fate}`;
    sys.emit({ t: sys.clock.nowNs, type: 'warning', cpu: cpu.name, message });
    if (!data) {
      copy.skipped++;
      return readNext(sys, cpu, copy);
    }
  } else if (status & STATUS.error)
    return end(sys, cpu, copy, 'failed', `reading ${record} gave ${describeStatus(status)}`);
  if (status & STATUS.endOfMedium || (status & STATUS.endOfFile && !copy.all))
    return end(sys, cpu, copy, 'done');
  if (copy.writeAt > WORD_MASK) return end(sys, cpu, copy, 'failed', `there is no room for ${record}`);
  const text = hexToBytes(data);
  if (copy.fromDisk) copy.readAt++;
  if (status & STATUS.endOfFile) request(sys, cpu, copy, { rex: SERVICE.weof, file: copy.to });
  else
    request(sys, cpu, copy, {
      rex: SERVICE.write,
      file: copy.to,
      count: text.length,
      text,
      position: copy.writeAt,
    });
}

function afterWrite(
  sys: SiteSystem,
  cpu: SiteCpu,
  copy: Copy,
  { service, status, length }: CompleteEvent,
): void {
  const mark = service === SERVICE.weof;
  if (status & STATUS.error) {
    return end(
      sys,
      cpu,
      copy,
      'failed',
      `writing ${mark ? 'a mark' : nextRecord(copy)} gave ${describeStatus(status)}`,
    );
  }
  if (mark) copy.marks++;
  else copy.records++;
  if (copy.toDisk) copy.writeAt += Math.ceil(length / SECTOR_BYTES);
  readNext(sys, cpu, copy);
}

export function continueCopy(sys: SiteSystem, cpu: SiteCpu, { id }: Ticket, event: CompleteEvent): void {
  const copy = cpu.copies.find(({ ticket }) => ticket === id);
  if (copy) (event.service === SERVICE.read ? afterRead : afterWrite)(sys, cpu, copy, event);
}

/** A read or write already issued is left to finish. */
export function cancelCopies(sys: SiteSystem, cpu: SiteCpu, why: string): void {
  for (const copy of [...cpu.copies]) end(sys, cpu, copy, 'cancelled', why);
}
