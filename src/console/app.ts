// The console's model: a session, what has been seen of it, and the state of the screen. Views read it; keys and
// clicks call it.
import { type Draft, produce } from 'immer';
import type { Job } from '../base/job.js';
import { plural } from '../base/plural.js';
import { collect, InputError, type Problem, report } from '../base/problem.js';
import type { Theme } from '../formats/theme.js';
import { type Checklist, checklistOf } from '../operator/checklist/checklist.js';
import { isUnfinished, opensBlock } from '../operator/language/blocks.js';
import { runLine, runScript } from '../operator/language/interpreter.js';
import type { Onsets } from '../operator/monitor/onsets.js';
import type { Tone } from '../operator/narration/output.js';
import type { Advisor } from '../operator/planning/advisor.js';
import type { Origin, Seat } from '../operator/seat/seat.js';
import type { SeenTrouble, Sight } from '../operator/secrecy/sight.js';
import type { Pacer } from '../operator/session/pacer.js';
import { problemsOf } from '../operator/session/reporting.js';
import type { Session } from '../operator/session/session.js';
import type { Entered } from '../operator/session/table-entry.js';
import type { TrafficLog } from '../operator/traffic/log.js';
import { type Ailment, ailmentsOf } from '../operator/views/ailments.js';
import { type CpuName, cpuNames } from '../operator/views/panel.js';
import { allClearLines } from '../operator/views/trouble.js';
import { AllClear } from '../recovery/all-clear.js';
import { troublesAt } from '../recovery/outages.js';
import type { Trainer } from '../rehearsal/drill/trainer.js';
import type { SiteEvent } from '../site/events.js';
import type { Site } from '../site/site.js';
import { Afterglow } from './afterglow.js';
import { Announcer } from './announcer.js';
import type { Chart } from './chart.js';
import { CommandHistory } from './command-history.js';
import type { ControlRoom } from './control-room.js';
import { editingOf } from './editor.js';
import type { Findable } from './findable.js';
import type { HostDuties } from './host-duties.js';
import type { Line } from './text.js';
import { type Focus, INITIAL_UI, type OpenSheet, type Sheet, type Ui } from './ui.js';

/** The origin of a command that is typed or clicked, and so comes from no script. */
export const TYPED: Origin = { folder: '.', scripted: false, depth: 0 };
/** About a megabyte of text. A tenth is dropped at a time, so that dropping is rare. */
const OUTPUT_LINES = 10_000;

/** Another seat's command is cut to about a dozen rows, so that a paste cannot fill this seat's output. */
const MOST_ECHOED = 1000;

/** What the model asks of the program around it. */
export interface Frontend {
  /** The site has moved on, so a frame is due. */
  changed: () => void;

  setTheme: (theme: Theme) => void;
  setMouse: (on: boolean) => void;
  keyHelp: () => string[];
  openPage: (name: string) => void;
  everything(): Findable[];
  chart(chart: Chart): Line[];

  stopDemonstration(): void;

  redraw(): void;
  suspend(): void;
  interrupt(): void;
}

export class App {
  ui: Ui = INITIAL_UI;
  readonly output: { text: string; tone: Tone }[] = [];
  readonly traffic: TrafficLog;
  readonly glow = new Afterglow();
  readonly session: Session;
  readonly pacer: Pacer;
  readonly history: CommandHistory;
  readonly trainer: Trainer;
  /** Only the host's console has these. */
  readonly duties: HostDuties | undefined;
  /** What is wrong, as this seat may see it, as of the last frame. */
  troubles: readonly SeenTrouble[] = [];
  readonly advisor: Advisor;
  readonly onsets: Onsets;
  /** The rows that each scrolling view had in the last frame, for paging. */
  readonly rows = { devices: 1, traffic: 1, output: 1, sheet: 1 };
  /** The CPUs that had panels in the last frame, and those that were in trouble then. */
  lastPanels = { shown: [] as number[], ailing: '' };
  /** The sheet on top as it was last drawn, so that the footer need not build it again. */
  drawnSheet: { place: OpenSheet; sheet: Sheet } | undefined;
  sheetWidth = 76;
  sheetHeight = 19;
  outputWidth = 76;
  /** The console opened with nothing else to do, so the output begins with the welcome. */
  isWelcoming = false;
  /** How many lines the output has ever had. */
  said = 0;
  /** What is wrong with each CPU, in a few words, as of the last frame. */
  ailments = new Map<string, Ailment>();
  private readonly announcer: Announcer;
  private readonly listeners: (() => void)[];

  constructor(
    readonly seat: Seat,
    private readonly room: ControlRoom,
    readonly frontend: Frontend,
    historyFile: string | undefined,
  ) {
    const session = (this.session = seat.session);
    this.pacer = session.pacer;

    this.traffic = room.traffic;
    this.advisor = room.advisor;
    this.onsets = room.onsets;
    this.trainer = room.trainer;
    this.duties = seat === room.host ? room.duties : undefined;

    this.announcer = new Announcer(
      (text, tone) => this.say(text, tone),
      new AllClear(session.site, (site) => seat.sight.troubles(troublesAt(site)).length > 0),
      () => allClearLines(seat),
    );
    const warn = (message: string): void => this.say(message, 'warn');
    this.history = new CommandHistory(historyFile, warn);
    seat.screen = {
      setTheme: frontend.setTheme,
      setMouse: frontend.setMouse,
      keyHelp: frontend.keyHelp,

      outputText: () => this.output.map(({ text }) => text),
      openPage: frontend.openPage,
    };
    seat.output = (text, tone) => this.say(text, tone);
    // A program names its arrays each time that it starts. The log has that, and here it would bury the last reply.
    let inOwnCommand = false;
    seat.eventFilter = ({ type }) => type !== 'array' || inOwnCommand;
    this.listeners = [
      session.onCommand.add((command) => (inOwnCommand = command.seat === seat)),
      session.afterCommand.add(() => (inOwnCommand = false)),
      this.pacer.onTick.add(frontend.changed),
      this.advisor.onPlan.add(frontend.changed),
      session.onCommand.add((command) =>
        command.seat === seat ? this.announcer.noteCommand(command.traits) : this.echoOtherSeat(command),
      ),
      session.afterCommand.add(frontend.changed),
      session.onNews.add(frontend.changed),
      session.site.watch((event) => this.notice(event)),
    ];
  }

  leave(): void {
    this.pacer.cancelJobs(this.seat);
    for (const remove of this.listeners) remove();
  }

  get site(): Site {
    return this.session.site;
  }

  get cpus(): CpuName[] {
    return cpuNames(this.site);
  }

  /** The selected CPU. */
  get cpu(): CpuName {
    const { cpus } = this;
    return cpus[this.seat.selected] ?? cpus[0];
  }

  /**
   * The recovery plan, or `withheld` if this seat may not see it. It is undefined while it is being made, or if nothing
   * is wrong.
   */
  get plan(): ReturnType<Sight['plan']> {
    return this.seat.sight.plan(this.advisor.plan);
  }

  /** The checklist that all the seats share, if one is open and this seat may see it. */
  get checklist(): Checklist | undefined {
    const checklist = checklistOf(this.session);
    return checklist?.isVisibleTo(this.seat) ? checklist : undefined;
  }

  update(recipe: (ui: Draft<Ui>) => unknown): void {
    this.ui = produce(this.ui, (draft) => void recipe(draft));
  }

  select(cpu: number): void {
    if (cpu >= this.cpus.length) return;
    this.seat.selected = cpu;
    this.update((ui) => Object.assign(ui, { focus: 'entry', recall: null, completion: null }));
  }

  focusOn(focus: Focus): void {
    this.update((ui) => Object.assign(ui, { focus, completion: null }));
  }

  open(build: OpenSheet['build'], place: Partial<OpenSheet> = {}): void {
    this.update((ui) =>
      ui.sheets.push({
        build,
        tab: 0,
        choice: 0,
        scroll: 0,
        setting: 0,
        saidBefore: this.said,
        tallest: 0,
        ...place,
      }),
    );
  }

  openPage(name: string): void {
    this.frontend.openPage(name);
  }

  close(): void {
    this.update((ui) => ui.sheets.pop());
  }

  closeAll(): void {
    this.update((ui) => (ui.sheets = []));
  }

  say(text: string, tone: Tone = 'plain'): void {
    this.said++;
    if (this.output.push({ text, tone }) > OUTPUT_LINES) this.output.splice(0, OUTPUT_LINES / 10);
  }

  /**
   * A lone problem's message comes after the line that it points at, so that a small pane keeps the message on view.
   */
  complain(problems: readonly Problem[]): void {
    const lines = report(problems);
    const pointsAtLine = problems.length === 1 && lines.length > 1;
    for (const line of pointsAtLine ? [...lines.slice(1), lines[0]] : lines) this.say(line, 'error');
  }

  /** Whose commands Esc would stop: this seat's own, or for a host who has none running, the guests'. */
  get stoppable(): object[] {
    if (this.pacer.isBusy(this.seat)) return [this.seat];
    return this.duties ? this.pacer.commanders : [];
  }

  run(line: string): void {
    this.runAll([line]);
  }

  /** Runs lines as if typed on the selected panel. A line that takes time holds back those after it. */
  runAll(lines: string[], origin = TYPED): void {
    const job = this.notingReply(this.interpret(lines, origin));
    this.update((ui) => (ui.output = {}));
    // What takes no time is done now, even while an earlier command is still running.
    if (!job.next().done) this.pacer.start(job, this.seat);
  }

  /** Remembers which lines the job has said, so that the output pane can tell how much of the reply is out of view. */
  private *notingReply(job: Job): Job {
    const from = this.said;
    yield* job;
    this.update(({ output }) => (output.reply = { from, to: this.said }));
  }

  reportingErrors(work: () => void): void {
    const problems: Problem[] = [];
    collect(problems, {}, work);
    this.complain(problems);
  }

  /** Does what a key or a paste asks for. At a guest's console an error is only reported, so that the site goes on. */
  obey(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!this.seat.guest) throw error;
      this.complain(problemsOf(error));
    }
  }

  /** Diagnoses the site, and says what has changed since the last time. */
  review(): void {
    // What a drill does to its site while it is being prepared is not for the trainee to see.
    if (this.trainer.preparing) return;
    const troubles = (this.troubles = this.seat.sight.troubles(this.room.review()));
    this.ailments = ailmentsOf(this.site, troubles);
    // A command such as `recover` passes through troubles of its own making, so only what it leaves is announced.
    if (!this.pacer.isBusy(this.seat)) this.announcer.follow(troubles);
  }

  /** Echoes a command that another person has given. A seat with no name is a drill's own, and is never echoed. */
  private echoOtherSeat(command: Entered): void {
    const { seat, traits, origin, cpu } = command;
    const isPrivate = traits.notEchoed === 'from the host' ? !seat.guest : traits.notEchoed;
    if (!seat.name || this.session.secrets.isConcealing || isPrivate || origin.notEchoed) return;
    this.say(`${seat.name} ${cpu.name}> ${command.asTyped().slice(0, MOST_ECHOED)}`, 'echo');
  }

  private notice(event: SiteEvent): void {
    this.glow.notice(event);
    if (event.type === 'jump' && event.cause === 'restore') this.announcer.forget();
  }

  /** A line that fails stops the rest, which go back to the entry line. */
  private *interpret(lines: string[], origin: Origin): Job {
    for (let at = 0; at < lines.length && !this.seat.quitting; at++) {
      const unit = [lines[at]];
      while (at + 1 < lines.length && isUnfinished(unit)) unit.push(lines[++at]);
      for (const line of unit)
        this.say(`${this.seat.name && `${this.seat.name} `}${this.cpu.name}> ${line}`, 'echo');
      try {
        const job = opensBlock(unit[0])
          ? runScript(this.seat, { file: 'the block', lines: unit }, origin)
          : runLine(this.seat, unit[0], origin);
        if (job) yield* job;
      } catch (error) {
        if (!(error instanceof InputError) && !this.seat.guest) throw error;
        this.complain(problemsOf(error));
        return this.putBack(lines.slice(at + 1));
      }
    }
  }

  private putBack(lines: string[]): void {
    if (lines.length === 0) return;
    const { index } = this.cpu;
    this.say(`Not run: ${plural(lines.length, 'more line')}, now back on the entry line.`, 'warn');
    this.update(
      ({ entries }) => (entries[index] = editingOf([...lines, entries[index]?.text ?? ''].join('\n'))),
    );
  }
}
