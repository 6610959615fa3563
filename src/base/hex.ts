const BYTE_DIGITS = Array.from({ length: 256 }, (_, byte) =>
  byte.toString(16).toUpperCase().padStart(2, '0'),
);

export function hexDigits(word: number, width = 4): string {
  if (width === 4 && word >= 0 && word <= 0xffff) return BYTE_DIGITS[word >> 8] + BYTE_DIGITS[word & 0xff];
  return word.toString(16).toUpperCase().padStart(width, '0');
}

export function hex(word: number, width = 4): string {
  return `#${hexDigits(word, width)}`;
}
