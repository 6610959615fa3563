// The envelope of a snapshot file: one line of JSON that says what follows, then the body as gzipped MessagePack.
import { LIMITS, megabytes } from '../../base/limits.js';
import { onDemand } from '../../base/on-demand.js';
import { InputError } from '../../base/problem.js';
import { isRecord } from '../json.js';
import type * as Crypto from 'node:crypto';
import type * as Zlib from 'node:zlib';
import type * as MessagePack from '@msgpack/msgpack';

const crypto = onDemand<typeof Crypto>('node:crypto');
const zlib = onDemand<typeof Zlib>('node:zlib');
const messagePack = onDemand<typeof MessagePack>('@msgpack/msgpack');

const FORMAT = 'modlink-snapshot';
/** How every snapshot begins, of any version. */
export const SNAPSHOT_MAGIC = `{"format":"${FORMAT}"`;
/** Several times the length of any header that is written. */
const LONGEST_HEADER = 1024;

function leftByteFirst(bytes: Buffer): Buffer {
  return new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? bytes.swap16() : bytes;
}

/** Extension type 0 is an array of sixteen-bit words, left byte first. */
function withWords(): { extensionCodec: MessagePack.ExtensionCodec } {
  const extensionCodec = new (messagePack().ExtensionCodec)();
  extensionCodec.register({
    type: 0,
    encode: (value) =>
      value instanceof Uint16Array ? leftByteFirst(Buffer.from(value.slice().buffer)) : null,
    decode: (bytes) => new Uint16Array(leftByteFirst(Buffer.from(Uint8Array.from(bytes).buffer)).buffer),
  });
  return { extensionCodec };
}

function digest(bytes: Uint8Array): string {
  return crypto().createHash('sha256').update(bytes).digest('hex');
}

export function sealSnapshot(version: number, content: unknown): Buffer[] {
  const packed = messagePack().encode(content, withWords());
  if (packed.length > LIMITS.snapshotBytes)
    throw new InputError(`a snapshot is limited to ${megabytes(LIMITS.snapshotBytes)}`);
  // The quickest level is used, since the operator waits for it and core is mostly zeros.
  const body = zlib().gzipSync(packed, { level: 1 });
  return [
    Buffer.from(`${JSON.stringify({ format: FORMAT, version, bytes: body.length, sha256: digest(body) })}\n`),
    body,
  ];
}

function headerOf(line: string): Record<string, unknown> | undefined {
  try {
    const header: unknown = JSON.parse(line);
    return isRecord(header) ? header : undefined;
  } catch {
    return undefined;
  }
}

/** Whatever goes wrong while a snapshot's content is read, the file is damaged. */
export function readingContent<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const why = error instanceof InputError ? ` (${error.problems[0].message})` : '';
    throw new InputError(`${file} is damaged: what it holds is not a site${why}`);
  }
}

/** What was in the envelope. Nothing has been checked but that it is whole. */
export interface Opened {
  version: number;
  content: unknown;
}

/** It refuses a version after `newest`. */
export function openSnapshot(bytes: Buffer, file: string, newest: number): Opened {
  const refuse = (why: string): never => {
    throw new InputError(`${file} ${why}`);
  };
  const start = bytes.toString('latin1', 0, LONGEST_HEADER);
  if (!start.startsWith(SNAPSHOT_MAGIC)) refuse('is not a modlink snapshot, or its first line is damaged');
  const end = start.indexOf('\n');
  const { version, bytes: length, sha256 } = headerOf(start.slice(0, end)) ?? {};
  if (typeof version === 'number' && version > newest) {
    refuse(`is a version ${version} snapshot, from a newer modlink; this one reads up to version ${newest}`);
  }
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1 || typeof length !== 'number')
    return refuse('is damaged: its first line cannot be read');
  const packed = bytes.subarray(end + 1);
  if (packed.length !== length)
    refuse(`is damaged: it should hold ${length} bytes after its first line, and holds ${packed.length}`);
  if (digest(packed) !== sha256) refuse('is damaged: its checksum is wrong');
  const unpack = (): Buffer => zlib().gunzipSync(packed, { maxOutputLength: LIMITS.snapshotBytes });
  return { version, content: readingContent(file, () => messagePack().decode(unpack(), withWords())) };
}
