// A cursor over the words of one command or card. Each read says what it expects; that one description gives the
// error message, the near miss, the completions and the hint.
import { InputError, quote, suggestion } from '../base/problem.js';
import { CAN_RULE, isCanName, withoutAt } from '../hardware/words.js';
import { parseNumber, type Token } from './tokens.js';

export interface Expected {
  /** Fits after "expected": "a CPU". */
  what: string;
  choices?: () => readonly string[];
  path?: true;
  /** A hint lists its choices, which say more than its name. */
  isOption?: true;
}

export function choice(what: string, choices: readonly string[]): Expected {
  return { what, choices: () => choices };
}

export class Fields {
  private next = 0;
  /** While reading up to a keyword: where that is. */
  private stop: number;
  /** If this is set to a list, whatever could have come next when the words ran out is added to it, for completion. */
  wanted: Expected[] | undefined;

  constructor(
    readonly source: string,
    protected readonly tokens: readonly Token[],
  ) {
    this.stop = tokens.length;
  }

  peek(): Token | undefined {
    return this.next < this.stop ? this.tokens[this.next] : undefined;
  }

  /** Whether this word is among those still to be read. */
  hasAhead(word: string): boolean {
    return this.tokens.some(
      ({ text, quoted }, at) => at >= this.next && !quoted && text.toLowerCase() === word,
    );
  }

  get last(): Token {
    return this.tokens[this.next - 1];
  }

  /** Whether a word is left, for something that may be left out. */
  has(expected: Expected): boolean {
    if (this.next < this.stop) return true;
    this.wanted?.push(expected);
    return false;
  }

  take(expected: Expected): Token {
    if (this.has(expected)) return this.tokens[this.next++];
    const end = this.tokens.at(-1);
    const column = end ? end.at + end.width + 2 : 1;
    const message = `expected ${expected.what}${suggestion('', expected.choices?.() ?? [])}`;
    throw new InputError({ message, column, source: this.source });
  }

  /** An error that points at a word: by default, the one just read. */
  fail(message: string, token = this.last): never {
    throw new InputError({ message, column: token.at + 1, width: token.width, source: this.source });
  }

  reject({ what, choices }: Expected, token = this.last): never {
    this.fail(
      `expected ${what}, not ${quote(token.text)}${suggestion(token.text, choices?.() ?? [])}`,
      token,
    );
  }

  /** The next word, put through `read`, which returns undefined for one that will not do. */
  as<T>(expected: Expected, read: (upperCase: string) => T | undefined): T {
    return read(this.take(expected).text.toUpperCase()) ?? this.reject(expected);
  }

  oneOf<T extends string>(what: string, choices: readonly T[]): T {
    return this.as(choice(what, choices), (word) => choices.find((each) => each.toUpperCase() === word));
  }

  /** Takes the next word only if it is this one. */
  keyword(word: string): boolean {
    const token = this.peek();
    if (!token) this.wanted?.push(choice(word, [word]));
    else if (!token.quoted && token.text.toLowerCase() === word.toLowerCase()) return ++this.next > 0;
    return false;
  }

  number(what: string, least: number, most: number): number {
    const expected = { what: `${what} from ${least} to ${most}` };
    const value = this.as(expected, parseNumber);
    return value >= least && value <= most ? value : this.reject(expected);
  }

  canName(what: string, choices?: Expected['choices']): string {
    const name = withoutAt(this.take({ what, choices }).text.toUpperCase());
    return isCanName(name) ? name : this.fail(`CAN code cannot hold ${quote(name)}: ${what} is ${CAN_RULE}`);
  }

  /** Reads the rest of the line as flags and `name=` options, in any order, each at most once. */
  options(readers: Record<string, () => void>, afterEach?: () => void): void {
    const unused = Object.keys(readers);
    const expected: Expected = { what: 'an option', choices: () => unused, isOption: true };
    while (unused.length > 0 && this.has(expected)) {
      const word = this.take(expected).text.toLowerCase();
      const at = unused.findIndex((name) => name.toLowerCase() === word);
      if (at >= 0 && !this.last.quoted) readers[unused.splice(at, 1)[0]]();
      else if (at < 0 && Object.keys(readers).some((name) => name.toLowerCase() === word))
        this.fail(`${word} is given twice`);
      else this.reject(expected);
      afterEach?.();
    }
  }

  /** Reads as if the line ended at the last use of this keyword, if that is still to be read. */
  upTo<T>(keyword: string, read: () => T): T {
    const at = this.tokens.findLastIndex(({ text, quoted }) => !quoted && text.toLowerCase() === keyword);
    this.stop = at >= this.next ? at : this.tokens.length;
    try {
      return read();
    } finally {
      this.stop = this.tokens.length;
    }
  }

  /** The words that are left, each with whatever separates it from the one before. */
  rest(what: string): { gap: string; token: Token }[] {
    const words = [];
    while (this.has({ what })) {
      const { at, width } = this.last;
      const token = this.take({ what });
      words.push({ gap: this.source.slice(at + width, token.at), token });
    }
    return words;
  }

  /** The words that are left, without their quotes. */
  restAsText(): string {
    return this.rest('more text')
      .map(({ gap, token }, at) => (at > 0 ? gap : '') + token.text)
      .join('');
  }

  /** The words that are left, of which there must be at least one, as they were written. */
  restAsSource(what: string): string {
    const { at } = this.take({ what });
    this.rest(what);
    return this.source.slice(at, this.last.at + this.last.width);
  }

  end(): void {
    const extra = this.peek();
    if (extra) this.fail(`expected the end of the line, not ${quote(extra.text)}`, extra);
  }
}
