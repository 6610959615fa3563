// Tape images built byte by byte, apart from the product's own writer.
export const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
export const [MARK, GAP, END] = [0, 0xfffffffe, 0xffffffff].map(word);

export function record(text, { bad = false, pad = 0 } = {}) {
  const length = word(text.length + (bad ? 2 ** 31 : 0));
  return Buffer.concat([length, Buffer.from(text, 'latin1'), Buffer.alloc(text.length % 2, pad), length]);
}

export const tape = (...parts) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? record(part) : part)));

export const bytes = (text) => Buffer.from(text, 'latin1');
export const half = (value) => word(value).subarray(0, 2);
/** A record of one of SIMH's sixteen classes. */
export const ofClass = (kind, text) => {
  const length = word(kind * 2 ** 28 + text.length);
  return tape(length, bytes(text), Buffer.alloc(text.length % 2), length);
};
export const e11 = (text) => tape(word(text.length), bytes(text), word(text.length));
export const tpc = (text) => tape(half(text.length), bytes(text), Buffer.alloc(text.length % 2));
/** Each piece is its text and its flags. */
export const aws = (...pieces) =>
  tape(
    ...pieces.flatMap(([text, flags], at) => [
      half(text.length),
      half(pieces[at - 1]?.[0].length ?? 0),
      half(flags),
      bytes(text),
    ]),
  );
