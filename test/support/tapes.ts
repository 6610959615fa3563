// Tape images built byte by byte, apart from the product's own writer.
export const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
export const [MARK, GAP, END] = [0, 0xfffffffe, 0xffffffff].map(word);

export function record(text, { bad = false, pad = 0 } = {}) {
  const length = word(text.length + (bad ? 2 ** 31 : 0));
  return Buffer.concat([length, Buffer.from(text, 'latin1'), Buffer.alloc(text.length % 2, pad), length]);
}

export const tape = (...parts) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? record(part) : part)));
