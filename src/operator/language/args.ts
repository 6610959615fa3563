// The arguments of one command line, read as things on the site: CPUs, tasks, devices, links and addresses.
import { type Bytes, bytesToWords, textToBytes } from '../../base/bytes.js';
import { InputError, listOf, quote } from '../../base/problem.js';
import { parseDuration } from '../../base/time.js';
import { onUse } from '../../files/read.js';
import { isExpendable } from '../../files/write.js';
import { type Expected, Fields } from '../../formats/fields.js';
import { parseNumber, type Token } from '../../formats/tokens.js';
import { endsOf } from '../../hardware/cable.js';
import { isCanName, withoutAt, WORD_MASK } from '../../hardware/words.js';
import { symbolsOf } from '../../link/symbols.js';
import { findTask, OP, type Task } from '../../max/cpu.js';
import { withReliefs } from '../../recovery/relief.js';
import type { Input } from '../../site/inputs.js';
import { type DeviceAt, deviceAtEnd, logicalDevices, routeOf } from '../../site/routing.js';
import type { Site } from '../../site/site.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import type { Origin, Seat } from '../seat/seat.js';
import type { Session } from '../session/session.js';
import { type Entered, fullName, type Traits } from '../session/table-entry.js';
import { evaluate, evaluateRange } from './addresses.js';
import { warnAtClockLimit } from './clock-limit.js';
import { pathOf } from './paths.js';
import { asScript, asTyped, inOneSpelling, isCpuPrefix, withoutCpuPrefix } from './spelling.js';

/** One word of CAN code holds this many characters. */
const CAN_LENGTH = 3;
const LOWEST_WORD = -0x8000;
/** Until the verb has been read. */
const NO_TRAITS: Traits = {};

/** One switch of one CPU, by the words of the command that works it. */
export interface Switch {
  verb: 'clear' | 'run' | 'halt' | 'gently halt';
  cpu: string;
}

export class Args extends Fields implements Entered {
  /** The CPU that the command addresses. */
  cpu: SiteCpu;
  verb = '';
  traits = NO_TRAITS;
  /** A word to add when the command is written out for a script. */
  replayWith: 'nowait' | 'memory' | undefined;
  private paths: Map<Token, string> | undefined;
  acted = false;
  /** What the command does, for a checklist to compare, where neither its inputs nor its words would tell. */
  meaning: (() => string[]) | undefined;
  /** In place of `meaning`, for a command that works the same switch on each of several CPUs. */
  switches: Switch[] | undefined;
  /** For a command that checks or awaits a condition: whether that holds. */
  holds: (() => boolean) | undefined;
  /** For a command that lets a set time pass: how long. */
  waitsNs: number | undefined;
  /**
   * Given this, the command is only tried out. It gathers the inputs that would be applied, the CPUs that they
   * belong to, and one spelling for each word that names a device or a link.
   */
  trial: { inputs: Input[]; owners: string[][]; spellings: Map<Token, string> } | undefined;

  constructor(
    source: string,
    tokens: readonly Token[],
    readonly seat: Seat,
    readonly origin: Origin,
  ) {
    super(source, tokens);
    this.cpu = this.state.cpus[seat.selected] ?? this.state.cpus[0];
  }

  get session(): Session {
    return this.seat.session;
  }

  get site(): Site {
    return this.session.site;
  }

  get state(): SiteState {
    return this.site.state;
  }

  /** Acts on the site. Only a command's effect may call this, since parsing must change nothing. */
  apply(input: Input): void {
    if (this.seat.guest || this.trial) this.checkMayAct(this.cpusTouchedBy(input));
    if (this.trial) return void this.trial.inputs.push(input);
    if (!this.acted) this.session.transcript?.note(this.asScript());
    if (!this.acted && !this.origin.scripted) warnAtClockLimit(this.seat);
    this.acted = true;
    this.site.apply(withReliefs(this.site.quickState, input));
  }

  private cpusTouchedBy(input: Input): SiteCpu[] {
    const { state } = this;
    return 'cable' in input
      ? endsOf(state, state.cables[input.cable]).map(([cpu]) => cpu)
      : [state.cpus[input.cpu]];
  }

  /** Refuses a guest who is held to one CPU, unless it is one of these. */
  checkMayAct(cpus: readonly SiteCpu[]): void {
    this.trial?.owners.push(cpus.map(({ name }) => name));
    const held = this.seat.guest?.cpu;
    if (held && !cpus.some(({ name }) => name === held))
      throw new InputError(
        `you may act only on ${held}, its devices and its cables; ask whoever has ${listOf(
          cpus.map(({ name }) => name),
          'or',
        )}`,
      );
  }

  /** The length of its words, once the values of its names have been put in. */
  get characters(): number {
    return this.tokens.reduce((sum, { text }) => sum + text.length, 0);
  }

  asTyped(): string {
    return asTyped(this.source, this.tokens);
  }

  /** The command as a script must give it: addressed to its CPU, with paths that hold anywhere, and taking no time unless `waiting`. */
  asScript(waiting = false): string {
    const more = this.replayWith === 'nowait' && waiting ? undefined : this.replayWith;
    return asScript(this.cpu.name, this.tokens, this.paths, more);
  }

  /** Whether a reader of the line can tell its CPU, from a prefix or from this name outside quotes. */
  showsCpu(cpu: string): boolean {
    return this.tokens.some(
      (token) =>
        isCpuPrefix(token) || (!token.quoted && token.text.toUpperCase().split(/[.-]/).includes(cpu)),
    );
  }

  /** The same words unread, addressed to the same CPU, as another seat's command. */
  again(seat: Seat): Args {
    return Object.assign(new Args(this.source, this.tokens, seat, this.origin), { cpu: this.cpu });
  }

  /** For a command that has been tried out: its words less any CPU prefix, spelled as any equal command's would be. */
  inOneSpelling(): string {
    const words = withoutCpuPrefix(this.tokens)
      .slice(1)
      .map((token) => this.trial?.spellings.get(token) ?? inOneSpelling(token, this.paths));
    return [fullName(this.session.byName.get(this.verb), this.verb), ...words].join(' ');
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
    // The journal keeps this array. Begun empty, it would take room for 17 words, and most deposits are of one.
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

  /** A file to be written whole, and then `force` if given. Without it, only a file that begins with `magic` is replaced. */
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
