// Unpacking a gzip file, as far as it can be trusted.
import { constants, gunzipSync, inflateRawSync, type Zlib } from 'node:zlib';
import { LIMITS, megabytes } from '../../base/limits.js';
import { InputError } from '../../base/problem.js';

export const GZIP = /^\x1f\x8b\x08/;

const HEADER_BYTES = 10;
const TRAILER_BYTES = 8;
const FLAG = { headerCheck: 2, extra: 4, name: 8, comment: 16 };
const LIMITED = { maxOutputLength: LIMITS.mediumFileBytes };

/** A gzip file is one or more members. Only inflating one shows where it ends. */
function endOfMember(file: Buffer, start: number): number {
  const flags = file[start + 3];
  let at = start + HEADER_BYTES;
  if (flags & FLAG.extra) at += 2 + file.readUInt16LE(at);
  for (const text of [FLAG.name, FLAG.comment]) if (flags & text) at = file.indexOf(0, at) + 1 || file.length;
  if (flags & FLAG.headerCheck) at += 2;
  const { engine } = inflateRawSync(file.subarray(at), { ...LIMITED, info: true }) as unknown as {
    engine: Zlib;
  };
  return at + engine.bytesWritten + TRAILER_BYTES;
}

function unpack(file: Buffer): { unpacked: Buffer; flaw?: string } {
  try {
    return { unpacked: gunzipSync(file, LIMITED) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') {
      const unpacked = gunzipSync(file, { ...LIMITED, finishFlush: constants.Z_SYNC_FLUSH });
      return { unpacked, flaw: 'the gzip file is cut off' };
    }
    if (code !== 'Z_DATA_ERROR') throw error;
    let end = 0;
    while (GZIP.test(file.toString('latin1', end, end + HEADER_BYTES))) end = endOfMember(file, end);
    return {
      unpacked: gunzipSync(file.subarray(0, end), LIMITED),
      flaw: 'something else follows the gzip data',
    };
  }
}

/** A file that is cut off or has a tail gives what it has, and its `flaw`. One that fails its check is refused. */
export function gunzip(file: Buffer, name: string): ReturnType<typeof unpack> {
  try {
    return unpack(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      code === 'ERR_BUFFER_TOO_LARGE'
        ? `cannot read ${name}: unpacked, it is over the limit of ${megabytes(LIMITS.mediumFileBytes)}`
        : `${name} is a damaged gzip file: ${message}`,
    );
  }
}
