// The events that an operator is told about, in plain words.
import { type Bytes, bytesToHex, bytesToText, hexToBytes, withoutFill } from '../../base/bytes.js';
import { hex } from '../../base/hex.js';
import { plural } from '../../base/plural.js';
import { quote } from '../../base/problem.js';
import { SECTOR_BYTES } from '../../hardware/devices/disk.js';
import { kindOf } from '../../hardware/devices/kinds.js';
import { describeStatus, STATUS } from '../../hardware/devices/status.js';
import { findTask, OP } from '../../max/cpu.js';
import type { CompleteEvent } from '../../max/events.js';
import { movesData, SERVICE_NAMES } from '../../max/services.js';
import type { SiteEvent } from '../../site/events.js';
import { deviceAtEnd, routeOf } from '../../site/routing.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import { faultInWords } from '../../site/wording.js';
import type { Output, Tone } from './output.js';

/** As many words as `examine` shows on one line. */
const PREVIEW_WORDS = 8;
/** The width of the printer, so that any line that was printed is shown whole. */
const PREVIEW_CHARACTERS = 132;

export function serviceName(service: number): string {
  return SERVICE_NAMES[service] ?? `service ${hex(service, 2)}`;
}

/** As text if it is text, otherwise its first words. */
export function preview(data: Bytes): string {
  // Only a sector's worth of fill is left out. Replies to I/O have always been worded so, and scripts rely on them.
  const trimmed = data.slice(0, Math.max(withoutFill(data).length, data.length - SECTOR_BYTES));
  const text = bytesToText(trimmed);
  // `bytesToText` puts a full stop for whatever cannot be printed, so real text gains no full stops.
  const isText = trimmed !== '' ? text.split('.').length === trimmed.split('.').length : !data.includes('\0');
  if (isText) return text.length > PREVIEW_CHARACTERS ? quote(text) : `"${text}"`;
  const digits = bytesToHex(data.slice(0, 2 * PREVIEW_WORDS)).toUpperCase();
  return digits.replace(/.{4}(?=.)/g, '$& ') + (data.length > 2 * PREVIEW_WORDS ? ' ...' : '');
}

export function statusInWords(status: number): string {
  return status === 0 ? 'ok' : `${describeStatus(status)} (status ${hex(status)})`;
}

function resultInWords({ service, file, status, length, position, data, refusal }: CompleteEvent): string {
  const parts = [statusInWords(status)];
  if (movesData(service) && status !== STATUS.error)
    parts.push(plural(length, 'byte') + (data ? ` ${preview(hexToBytes(data))}` : ''));
  if (position !== 0) parts.push(`position ${position}`);
  return `${serviceName(service)} ${file}: ${parts.join(', ')}${refusal ? `: ${refusal}` : ''}`;
}

/** What a request did with a disk's sectors, which its UFT alone keeps track of. */
function onDisk(state: SiteState, { cpu: name, task, file, service, status, length }: CompleteEvent): string {
  if (status & STATUS.error || (movesData(service) && length === 0)) return '';
  const cpu = state.cpus.find((each) => each.name === name) as SiteCpu;
  const at = deviceAtEnd(state, routeOf(state, cpu, findTask(cpu, task) ?? cpu.tasks[OP], file));
  const ended = cpu.finished.at(-1);
  if (!at || !ended || kindOf(state.cpus[at.cpu].devices[at.unit]).format !== 'disk') return '';
  const { from, lasting } = ended;
  const last = from + Math.ceil(length / SECTOR_BYTES) - 1;
  if (movesData(service)) return last > from ? ` (used sectors ${from}-${last})` : ` (used sector ${from})`;
  const advice = `; the move is lost with its UFT, so keep one: "uft D ${file}", then uft=D`;
  return ` (from sector ${from}${lasting ? '' : advice})`;
}

/**
 * An event in words, to follow the name of its CPU or link. It is undefined for the ordinary run of work, such as
 * requests, handshakes and printed lines.
 */
export function happening(event: SiteEvent): [text: string, tone: Tone] | undefined {
  switch (event.type) {
    case 'task':
      if (event.change === 'aborting')
        return [`${event.task} is aborting, and waits for its nodes to come home`, 'warn'];
      return [
        `${event.task} ${event.change}${event.reason ? `: ${event.reason}` : ''}`,
        event.change === 'aborted' ? 'warn' : 'plain',
      ];
    case 'lost':
      return [`${event.task} lost ${plural(event.requests, 'unfinished request')}`, 'warn'];
    case 'cpu':
      return [
        event.change === 'cleared' ? 'master cleared, and halted' : event.change,
        event.change === 'running' ? 'plain' : 'warn',
      ];
    case 'fault':
      return [`stopped itself because of ${faultInWords(event.fault)}: ${event.message}`, 'error'];
    case 'warning':
      return [`warning: ${event.message}`, 'warn'];
    case 'array':
      return [`array ${event.array} at ${hex(event.address)} ${event.change}`, 'plain'];
    case 'device':
      return [
        event.change === 'typed'
          ? `a line is typed at ${event.device}`
          : `${event.device} is ${event.change}`,
        'plain',
      ];
    case 'cable':
      return [`cable ${event.change}`, event.change === 'plugged' ? 'plain' : 'warn'];
    case 'copy':
      return [event.message, event.outcome === 'failed' ? 'error' : 'good'];
    default:
      return undefined;
  }
}

export function whoseEvent(event: SiteEvent): string {
  return 'cpu' in event ? event.cpu : 'link' in event ? event.link : '';
}

export function narrate(state: SiteState, event: SiteEvent, output: Output): void {
  if (event.type === 'print') return output(`${event.cpu} ${event.device} | ${event.text}`, 'paper');
  if (event.type === 'complete') {
    if (event.by !== 'operator') return;
    return output(
      `${event.cpu}: ${resultInWords(event)}${onDisk(state, event)}`,
      event.status & STATUS.error ? 'warn' : 'good',
    );
  }
  const told = happening(event);
  if (told) output(`${whoseEvent(event)}: ${told[0]}`, told[1]);
}
