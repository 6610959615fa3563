// The arguments of one command line, read as things on the site: CPUs, tasks, devices, links and addresses.
import { type Bytes, bytesToWords, textToBytes } from '../../base/bytes.js';
import { quote } from '../../base/problem.js';
import { parseDuration } from '../../base/time.js';
import { onUse } from '../../files/read.js';
import { isExpendable } from '../../files/write.js';
import type { Expected } from '../../formats/fields.js';
import { parseNumber, type Token } from '../../formats/tokens.js';
import { CAN_LENGTH, isCanName, withoutAt, WORD_MASK } from '../../hardware/words.js';
import { symbolsOf } from '../../link/symbols.js';
import { findTask, OP, type Task } from '../../max/cpu.js';
import { type DeviceAt, deviceAtEnd, logicalDevices, routeOf } from '../../site/routing.js';
import type { SiteCpu } from '../../site/state.js';
import type { Seat } from '../seat/seat.js';
import { evaluate, evaluateRange } from './addresses.js';
import { Invocation } from './invocation.js';
import { pathOf } from './paths.js';

/** A word may be given as a signed number. */
const LOWEST_WORD = -0x8000;

export class Args extends Invocation {
  /** The same words unread, addressed to the same CPU, as another seat's command. */
  again(seat: Seat): Args {
    return Object.assign(new Args(this.source, this.tokens, seat, this.origin), { cpu: this.cpu });
  }

  private get cpuNames(): string[] {
    return this.state.cpus.map(({ name }) => name);
  }

  namedCpu(also: string[] = []): SiteCpu {
    const expected = { what: 'a CPU', choices: () => [...this.cpuNames, ...also] };
    return this.as(expected, (word) => this.state.cpus.find(({ name }) => name === word));
  }

  /** Any number of CPUs, or `all`. None means the one addressed. */
  cpuList(): SiteCpu[] {
    const named = new Set<SiteCpu>();
    while (this.has({ what: 'CPUs, or all', choices: () => [...this.cpuNames, 'all'] })) {
      for (const cpu of this.keyword('all') ? this.state.cpus : [this.namedCpu(['all'])]) named.add(cpu);
    }
    return named.size > 0 ? [...named] : [this.cpu];
  }

  /** A loaded task with a long name also answers to its first three characters, as CAN would hold it. */
  private taskName(names: readonly string[]): string {
    const expected = { what: `a task of ${this.cpu.name}`, choices: () => names };
    return this.as(expected, (typed) => {
      const word = withoutAt(typed);
      const name = [...names, ...this.cpu.work.programs.map(({ task }) => task)].find(
        (each) => each === word,
      );
      if (name && !names.includes(name))
        this.fail(`${name} was lost in a master clear; "start ${name}" brings it back`);
      return name ?? (word.length === CAN_LENGTH ? names.find((each) => each.startsWith(word)) : undefined);
    });
  }

  task(): Task {
    return findTask(this.cpu, this.taskName(this.cpu.tasks.map(({ name }) => name))) as Task;
  }

  /** A task, or a program that a master clear has taken away. */
  taskOrProgram(): string {
    const { tasks, work } = this.cpu;
    return this.taskName([
      ...new Set([...tasks.map(({ name }) => name), ...work.programs.map(({ task }) => task)]),
    ]);
  }

  get isOptionNext(): boolean {
    const token = this.peek();
    return token !== undefined && !token.quoted && token.text.endsWith('=');
  }

  /** The words that are still to be read. */
  get ahead(): readonly Token[] {
    const next = this.peek();
    return next ? this.tokens.slice(this.tokens.indexOf(next)) : [];
  }

  /** The peripheral that a word in upper case leads to, if any. */
  deviceNamed(word: string): DeviceAt | undefined {
    const { state } = this;
    const owner = state.cpus.find(({ name }) => word.startsWith(`${name}.`));
    const [cpu, name] = owner ? [owner, word.slice(owner.name.length + 1)] : [this.cpu, withoutAt(word)];
    return isCanName(name) ? deviceAtEnd(state, routeOf(state, cpu, cpu.tasks[OP], name)) : undefined;
  }

  /** For a word that leads to no peripheral from here. It points out one of that name on another CPU. */
  refuseIfElsewhere(word: string): undefined {
    const owner = this.state.cpus.find(
      (cpu) => cpu !== this.cpu && cpu.devices.some(({ name }) => name === word),
    );
    return owner && this.fail(`${this.cpu.name} has no device ${word}; did you mean ${owner.name}.${word}?`);
  }

  /** A peripheral: by its name here, by a remote name that leads to it, or as CPU.DEVICE. */
  device(): DeviceAt {
    const { state } = this;
    const far = state.cpus.filter((cpu) => cpu !== this.cpu);
    const locate = (word: string): DeviceAt | undefined => this.deviceNamed(word);
    const choices = (): string[] => [
      ...logicalDevices(state, this.cpu).filter(locate),
      ...far.flatMap((cpu) => cpu.devices.map(({ name }) => `${cpu.name}.${name}`)),
    ];
    const device = this.as(
      { what: 'a device', choices },
      (word) => locate(word) ?? this.refuseIfElsewhere(word),
    );
    this.trial?.spellings.set(this.last, `device ${device.cpu}.${device.unit}`);
    return device;
  }

  /** A link, by its name either way round or by this CPU's controller. Returns the cable. */
  link(): number {
    const { cpus, cables } = this.state;
    const cable = this.as({ what: 'a link', choices: () => cables.map(({ name }) => name) }, (word) => {
      const named = cables.findIndex(({ name }) => name === word);
      if (named >= 0) return named;
      const reversed = cpus.flatMap((cpu) =>
        cpu.ports.filter((port) => `${cpu.name}-${cpus[port.farCpu].name}` === word),
      );
      return (reversed[0] ?? this.cpu.ports.find(({ name }) => name === word))?.cable;
    });
    this.trial?.spellings.set(this.last, `link ${cable}`);
    return cable;
  }

  private symbolic(what: string): Expected {
    return { what, choices: () => [...symbolsOf(this.cpu).keys()] };
  }

  private expression(what: string, least: number): number {
    const { text } = this.take(this.symbolic(what));
    const value = evaluate(this, this.cpu, text, what);
    if (value < least || value > WORD_MASK)
      this.fail(`expected ${what} from ${least} to #FFFF, not ${quote(text)}`);
    return value & WORD_MASK;
  }

  address(): number {
    return this.expression('an address', 0);
  }

  /** The next word, if it has a minus sign inside it and so may be a range. */
  range(): { address: number; count: number } | undefined {
    const text = this.peek()?.text ?? '';
    if (text.indexOf('-') < 1) return undefined;
    this.take({ what: 'an address' });
    return evaluateRange(this, this.cpu, text);
  }

  /** PC or R0 to R15, if that comes next and no symbol has the name. */
  register(): number | 'pc' | undefined {
    const text = this.peek()?.text ?? '';
    if (!/^(PC|R(\d|1[0-5]))$/i.test(text) || symbolsOf(this.cpu).has(text.toUpperCase())) return undefined;
    this.take({ what: 'a register' });
    return /^R/i.test(text) ? Number(text.slice(1)) : 'pc';
  }

  word(what = 'a word'): number {
    return this.expression(what, LOWEST_WORD);
  }

  private wordOrText(): number[] {
    return this.peek()?.quoted ? bytesToWords(this.text()) : [this.word()];
  }

  /** One or more words and quoted texts. */
  words(): number[] {
    // The journal keeps this array. V8 would give one that began empty room for 17 words, and most deposits are of one.
    const words = this.wordOrText();
    while (this.has(this.symbolic('more words'))) words.push(...this.wordOrText());
    return words;
  }

  text(): Bytes {
    const { text, quoted, named } = this.take({ what: '"TEXT" in quotes' });
    if (named) this.last.quoted = true;
    else if (!quoted) this.fail(`expected text in quotes; did you mean ${quote(text)}?`);
    return textToBytes(text);
  }

  /** `likelyUnit` is the one to suggest when a number comes without any. */
  durationNs(likelyUnit: 'ms' | 's' = 'ms'): number {
    const example = likelyUnit === 'ms' ? '250ms' : '15s';
    const expected = { what: `a time such as ${example} (ns, us, ms, s, min or h)` };
    const { text } = this.take(expected);
    const unit = this.peek()?.text ?? '';
    const spaced = parseDuration(text + unit);
    if (unit && spaced !== undefined && /^[a-zµμ]/i.test(unit)) return this.as(expected, () => spaced);
    if (parseNumber(text) === 0) return 0;
    return (
      parseDuration(text) ??
      (/^\d+$/.test(text)
        ? this.fail(`a time needs a unit; did you mean ${text}${likelyUnit}?`)
        : this.reject(expected))
    );
  }

  path(what: string, { isNew = false } = {}): string {
    if (this.seat.guest) this.fail("a guest may name none of the host's files");
    const { text } = this.take({ what, path: true });
    if (text === '') this.fail(`expected ${what}`);
    const path = pathOf(this.last, this.source, this.origin, isNew);
    (this.paths ??= new Map()).set(this.last, path);
    return path;
  }

  checkMayWrite(token = this.last): void {
    if (this.origin.confinedTo !== undefined) this.fail('a drill may write no file', token);
  }

  /**
   * Reads a file that is to be written whole, and then `force` if it is given. Without `force`, a file is replaced only
   * if it is empty or begins with `magic`.
   */
  newFile(what: string, magic?: string): string {
    const path = this.path(what, { isNew: true });
    const named = this.last;
    this.checkMayWrite();
    const forced = this.keyword('force');
    this.session.media.checkFree(path);
    onUse.call(path);
    if (!forced && !isExpendable(path, magic))
      this.fail(`${path} already exists; add "force" to replace it`, named);
    return path;
  }
}
