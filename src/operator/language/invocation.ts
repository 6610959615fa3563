// One command as someone has given it: from which seat and to which CPU, what it does to the site, and how it is
// written out again. `Args` adds the reading of its arguments.
import { InputError, listOf } from '../../base/problem.js';
import { Fields } from '../../formats/fields.js';
import type { Token } from '../../formats/tokens.js';
import { endsOf } from '../../hardware/cable.js';
import { withReliefs } from '../../recovery/relief.js';
import type { Input } from '../../site/inputs.js';
import type { Site } from '../../site/site.js';
import type { SiteCpu, SiteState } from '../../site/state.js';
import type { Origin, Seat } from '../seat/seat.js';
import type { Session } from '../session/session.js';
import { type Entered, fullName, type Traits } from '../session/table-entry.js';
import { warnAtClockLimit } from './clock-limit.js';
import { asScript, asTyped, inOneSpelling, isCpuPrefix, withoutCpuPrefix } from './spelling.js';

/** Until the verb has been read. */
const NO_TRAITS: Traits = {};

/** One switch of one CPU, by the words of the command that works it. */
export interface Switch {
  verb: 'clear' | 'run' | 'halt' | 'gently halt';
  cpu: string;
}

export class Invocation extends Fields implements Entered {
  /** The CPU that the command addresses. */
  cpu: SiteCpu;
  verb = '';
  traits = NO_TRAITS;
  /** A word to add when the command is written out for a script. */
  replayWith: 'nowait' | 'memory' | undefined;
  protected paths: Map<Token, string> | undefined;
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

  /**
   * The command as a script must give it: addressed to its CPU, with paths that hold anywhere, and taking no time
   * unless `waiting`.
   */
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

  /** For a command that has been tried out: its words less any CPU prefix, spelled as any equal command's would be. */
  inOneSpelling(): string {
    const words = withoutCpuPrefix(this.tokens)
      .slice(1)
      .map((token) => this.trial?.spellings.get(token) ?? inOneSpelling(token, this.paths));
    return [fullName(this.session.byName.get(this.verb), this.verb), ...words].join(' ');
  }
}
