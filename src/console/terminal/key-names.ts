// Names the key that a whole sequence stands for. blessed knows most of them.
import { EventEmitter } from 'node:events';
import type { BlessedProgram } from 'blessed';

export interface Key {
  name: string;
  /** What it types, if anything. */
  text: string;
}

const RENAMED: Record<string, string> = { return: 'enter', linefeed: 'enter' };
/** Keys that blessed has no name for, or the wrong one. */
const EXTRA_KEYS: Record<string, string> = {
  '\x1b\x7f': 'M-backspace',
  '\x1b\b': 'M-backspace',
  '\x1f': 'C-_',
  '\x1bOM': 'enter',
  '\x1bOw': 'end',
  '\x1b\x1b[A': 'M-up',
  '\x1b\x1b[B': 'M-down',
  '\x1b\x1b[C': 'M-right',
  '\x1b\x1b[D': 'M-left',
};
/** What the numeric keypad sends in application mode. */
const KEYPAD: Record<string, string> = Object.fromEntries(
  [...'jklmnopqrstuvwxyX'].map((code, at) => [`\x1bO${code}`, '*+,-./0123456789='[at]]),
);
/** Any other sequence that begins ESC [ is a reply, in which blessed would find letters. */
const CSI_KEY = /^\x1b\[(\d+(;\d+)?[~^$]|(1;)?\d*[A-HZ]|[a-e]|\[[A-E])$/;

export class KeyNames {
  /** To be blessed's input. It is given one whole sequence at a time. */
  readonly keyboard = Object.assign(new EventEmitter(), { pause() {} });
  /** rxvt's End is also the keypad's 7, which it is taken for once another key of the keypad has been seen. */
  private keypadSeen = false;

  decode(sequence: string, program: BlessedProgram): Key | undefined {
    if (!/^[\x00-\x1f\x7f]/.test(sequence)) return { name: sequence, text: sequence };
    let name = EXTRA_KEYS[sequence];
    const typed = KEYPAD[sequence];
    if (typed && (this.keypadSeen ||= !name)) return { name: typed, text: typed };
    if (sequence.startsWith('\x1b[') && !CSI_KEY.test(sequence)) return undefined;
    const heard = (_: unknown, key: { full: string }): void => void (name ??= RENAMED[key.full] ?? key.full);
    program.on('keypress', heard);
    this.keyboard.emit('data', Buffer.from(sequence));
    program.removeListener('keypress', heard);
    return name ? { name, text: '' } : undefined;
  }
}
