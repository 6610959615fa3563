// Splits what the terminal sends into whole keys, mouse reports and pastes, and drops its replies. blessed
// takes each chunk for one event, which loses clicks that arrive together and turns a split sequence into typing.
import { StringDecoder } from 'node:string_decoder';

export interface Mouse {
  action: 'press' | 'release' | 'wheel';
  /** For the wheel, -1 is up. Otherwise 0 is the left button. */
  button: number;
  x: number;
  y: number;
}

export interface InputSink {
  sequence(text: string): void;
  mouse(report: Mouse): void;
  paste(text: string): void;
}

const ESC = '\x1b';
export const PASTE_START = '\x1b[200~';
export const PASTE_END = '\x1b[201~';
/** How long the rest of a sequence may take to arrive before Escape is taken to be the key itself. */
const PARTIAL_MS = 25;
/** A paste or a reply whose end never comes must not swallow the keyboard. */
export const SILENCE_MS = 2000;

const SGR_MOUSE = /^\x1b\[<(\d+);(\d+);(\d+)([Mm])/;
const X10_MOUSE = /^\x1b\[M(.)(.)(.)/s;
const PARTIAL = /^\x1b(O\d*|\[\[|\[M.{0,2}|\[[0-?]*[ -/]*)?$/s;
const WHOLE = /^\x1b(\[\[[A-E]|\[\d+\$|\x1b\[[A-D]|\[[0-?]*[ -/]*[@-~]|O\d*[@-~]|[^\x1b])/u;
/** rxvt ends a shifted key with what would otherwise be the middle of a sequence. */
const RXVT_SHIFTED = /^\x1b\[\d+\$/;
/** OSC, DCS, APC, PM or SOS, and its terminator if that has come. */
const CONTROL_STRING = /^\x1b[\]P_^X][^\x00-\x1f\x9c]*(\x07|\x9c|\x1b\\)?/;
/** How replies begin. The same two characters before anything else may be an Alt key. */
const REPLY_START = /^\x1b(\][\dlL]|P[\d>!+$=]|_G)/;
const MOTION = 32;
const WHEEL = 64;

function decodeMouse(code: number, column: number, row: number, released: boolean): Mouse | undefined {
  const place = { x: column - 1, y: row - 1 };
  if (code & WHEEL) return code & 2 ? undefined : { action: 'wheel', button: code & 1 ? 1 : -1, ...place };
  return code & MOTION ? undefined : { action: released ? 'release' : 'press', button: code & 3, ...place };
}

export class InputSplitter {
  private readonly decoder = new StringDecoder('utf8');
  private rest = '';
  private timer: NodeJS.Timeout | undefined;

  /** `settled` is called after each batch of events. */
  constructor(
    private readonly sink: InputSink,
    private readonly settled: () => void,
  ) {}

  readonly feed = (chunk: Buffer | string): void => {
    this.rest += typeof chunk === 'string' ? chunk : this.decoder.write(chunk);
    this.drain(false);
  };

  /** Whether a paste has begun whose end has not come. */
  get isInPaste(): boolean {
    return this.rest.startsWith(PASTE_START) && !this.rest.includes(PASTE_END);
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private drain(overdue: boolean): void {
    clearTimeout(this.timer);
    for (let used; this.rest && (used = this.takeOne(overdue)) > 0;) this.rest = this.rest.slice(used);
    // Escape and Alt-Shift-O are keys. The start of anything else is worth a longer wait.
    const patient = this.rest !== ESC && this.rest !== `${ESC}O`;
    if (this.rest) this.timer = setTimeout(() => this.drain(true), patient ? SILENCE_MS : PARTIAL_MS);
    this.settled();
  }

  /** Returns how many characters it used, which is 0 if more must arrive first. */
  private takeOne(overdue: boolean): number {
    const { rest, sink } = this;
    if (rest.startsWith(PASTE_START)) {
      const end = rest.indexOf(PASTE_END);
      if (end < 0 && !overdue) return 0;
      sink.paste(rest.slice(PASTE_START.length, end < 0 ? undefined : end));
      return end < 0 ? rest.length : end + PASTE_END.length;
    }
    const [string, terminator] = CONTROL_STRING.exec(rest) ?? [];
    if (string) {
      if (terminator) return string.length;
      if (!overdue && (rest === string || rest === string + ESC)) return 0;
      return REPLY_START.test(string) ? string.length : 2;
    }
    const sgr = rest[0] === ESC ? SGR_MOUSE.exec(rest) : null;
    const report = sgr ?? (rest[0] === ESC ? X10_MOUSE.exec(rest) : null);
    if (report) {
      const [code, column, row] = report
        .slice(1, 4)
        .map((field) => (sgr ? Number(field) : field.charCodeAt(0) - 32));
      const mouse = decodeMouse(code, column, row, sgr ? sgr[4] === 'm' : (code & 3) === 3);
      if (mouse) sink.mouse(mouse);
      return report[0].length;
    }
    const partial = PARTIAL.test(rest) && !RXVT_SHIFTED.test(rest);
    if (partial && !overdue) return 0;
    const sequence = partial
      ? rest
      : (WHOLE.exec(rest)?.[0] ?? String.fromCodePoint(rest.codePointAt(0) ?? 0));
    sink.sequence(sequence);
    return sequence.length;
  }
}
