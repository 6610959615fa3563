// Whether an attempt kept the work going, judged by what the site put out. Three runs are compared: the attempt, the
// reference operator's, and one in which nothing goes wrong, which says when each write was due.
import type { Job } from '../../base/job.js';
import { plural } from '../../base/plural.js';
import { kindOf } from '../../hardware/devices/kinds.js';
import type { SiteSpec } from '../../link/spec.js';
import { isSameTask } from '../../recovery/program-name.js';
import { runUntil } from '../../site/running.js';
import type { Site } from '../../site/site.js';
import type { SiteState } from '../../site/state.js';
import { taskInWords } from '../../site/wording.js';
import type { Attempt } from './attempt.js';
import { OutputLog, type Stream } from './output-log.js';
import { beginUndisturbed } from './own-site.js';
import { playReference } from './reference.js';
import type { Setting } from './setting.js';
import type { WatchedProgram } from './watch-list.js';
import type { MissedOutput, WorkVerdict } from './work-verdict.js';

/**
 * A restart throws away the record that was in the making. Whether that was nearly whole or hardly begun is luck, so
 * an operator who is quicker than the reference can still miss this much more.
 */
const RECORD_IN_THE_MAKING = 1;

/** The site is watched for this many of its longest watchdog's time, so that one last write does not pass for work. */
const WATCHDOG_TIMES_AHEAD = 2;

const NOUNS = { tape: 'tape record', paper: 'printed line', cards: 'card', disk: 'disk record' };

interface Yardsticks {
  undisturbed: Attempt;
  reference: Attempt;
}

/** They are the same for every attempt at a setting, and an attempt may be judged many times. */
const yardsticks = new WeakMap<Setting, Yardsticks>();

function* yardsticksFor(setting: Setting, spec: SiteSpec, untilNs: number): Job<Yardsticks> {
  const found = yardsticks.get(setting) ?? {
    undisturbed: (yield* beginUndisturbed(setting, spec)).attempt,
    reference: yield* playReference(setting, spec),
  };
  yardsticks.set(setting, found);
  yield* runUntil(found.undisturbed.session.site, Math.max(untilNs, found.reference.session.site.nowNs));
  return found;
}

/** The writes that the drill's own programs have made. A replacement's do not count. */
function ownStreams({ deliveries }: Attempt, { streams }: OutputLog): Stream[] {
  return streams.filter(({ program }) => deliveries.isDrillsProgram(program));
}

function timesOf(streams: readonly Stream[], like: Stream): number[] {
  return streams
    .filter((each) => isSameTask(each, like) && each.place === like.place)
    .flatMap(({ writes }) => writes.map(({ t }) => t))
    .sort((a, b) => a - b);
}

/**
 * The furthest that the writes fell behind those that were due, in whole writes. Hurrying a program does not make up
 * for a gap, whether it is done afterwards or beforehand.
 */
export function writesMissed(dueNs: readonly number[], madeNs: readonly number[], endNs: number): number {
  let due = 0;
  let counted = 0;
  let missed = 0;
  // The end counts as a write, since the one that is due next may be only a little late.
  for (const atNs of [...madeNs, endNs]) {
    while (due < dueNs.length && dueNs[due] <= atNs) due++;
    counted = Math.min(counted, due) + 1;
    missed = Math.max(missed, due - counted);
  }
  return missed;
}

/** What the watched programs write when nothing goes wrong, in the order of the CPUs. */
function outputOf({ undisturbed }: Yardsticks, watched: readonly WatchedProgram[]): Stream[] {
  return watched.flatMap((program) => undisturbed.output.streams.filter((each) => isSameTask(each, program)));
}

/**
 * How much more than the reference may be missed. Blocks between cores come so fast that the order of two commands
 * changes their count, so they are allowed all that are due in `graceNs`. That still catches a dead supplier whose
 * blocks are forged to keep the tape going.
 */
function margin({ device }: Stream, dueNs: readonly number[], graceNs: number): number {
  return device ? RECORD_IN_THE_MAKING : dueNs.filter((atNs) => atNs < dueNs[0] + graceNs).length;
}

function nounFor({ cpus }: SiteState, { device }: Stream): string {
  return device ? NOUNS[kindOf(cpus[device.cpu].devices[device.unit]).format] : 'block';
}

/** Lets a copy of the site run on, and returns what it writes. */
function* lookAhead(original: Site, untilNs: number): Job<OutputLog> {
  const site = original.copy();
  const log = new OutputLog(site);
  log.watch();
  yield* runUntil(site, untilNs);
  return log;
}

/** It reads the attempt between its slices, so the result is worthless if the operator has acted meanwhile. */
function* judgeWork(attempt: Attempt): Job<WorkVerdict> {
  const { site } = attempt.session;
  const { nowNs } = site;
  const watched = attempt.watchList.programs;
  const endNs = nowNs + WATCHDOG_TIMES_AHEAD * attempt.watchList.longestWatchdogNs;
  const ahead = yield* lookAhead(site, endNs);
  const measures = yield* yardsticksFor(attempt.setting, site.quickState.spec, endNs);
  const { undisturbed, reference } = measures;
  const usualStreams = [...undisturbed.output.streams, ...reference.output.streams];

  const isWriting = (program: WatchedProgram): boolean =>
    ownStreams(attempt, ahead).some(
      (stream) =>
        isSameTask(stream, program) &&
        usualStreams.some((each) => isSameTask(each, program) && each.place === stream.place) &&
        stream.writes.some(({ t }) => t >= endNs - program.timeNs),
    );
  const silent = watched.filter((program) => !isWriting(program));

  const output = outputOf(measures, watched);
  const missed = output.map((stream): MissedOutput => {
    const dueNs = timesOf(undisturbed.output.streams, stream);
    const byReference = writesMissed(
      dueNs,
      timesOf(reference.output.streams, stream),
      reference.session.site.nowNs,
    );
    // The last cure may have cost a write that is not yet due. A program that has stopped is counted only up to now.
    const goesOn = !silent.some((program) => isSameTask(program, stream));
    const made = [...ownStreams(attempt, attempt.output), ...(goesOn ? ownStreams(attempt, ahead) : [])];
    return {
      program: taskInWords(stream.cpu, stream.task),
      place: stream.place,
      noun: nounFor(site.quickState, stream),
      missed: writesMissed(dueNs, timesOf(made, stream), goesOn ? endNs : nowNs),
      byReference,
      allowed: byReference + margin(stream, dueNs, endNs - nowNs),
    };
  });

  // Where the programs or the fault write over a medium by themselves, the operator is not to blame for it.
  const destroyed = output
    .filter(({ place }) => undisturbed.output.destroyedOn(place) + reference.output.destroyedOn(place) === 0)
    .map((stream) => ({
      stream,
      past: attempt.output.destroyedOn(stream.place),
      toCome: ahead.destroyedOn(stream.place),
    }));
  const spoiled = [
    ...destroyed
      .filter(({ past }) => past > 0)
      .map(
        ({ stream, past }) =>
          `${plural(past, nounFor(site.quickState, stream))} on ${stream.place} had been written, and then destroyed`,
      ),
    ...missed
      .filter((each) => each.missed > each.allowed)
      .map(
        (each) =>
          `${each.program} missed ${plural(each.missed, each.noun)}, and the most allowed is ${each.allowed}`,
      ),
  ];
  const mendable = [
    ...silent.map(({ cpu, task }) => `${taskInWords(cpu, task)} is not writing as it did`),
    ...destroyed
      .filter(({ toCome }) => toCome > 0)
      .map(({ stream }) => `what is on ${stream.place} is about to be written over`),
  ];
  return {
    missed,
    isWriting: silent.length === 0,
    isSpoiled: spoiled.length > 0,
    failings: [...mendable, ...spoiled],
  };
}

/** The last part of grading, after the plan has been consulted. It does nothing unless the drill judges output. */
export function* reviewWork(attempt: Attempt): Job {
  if (!attempt.keepsWorkGoing || attempt.abandoned) return;
  const { siteVersion } = attempt;
  const verdict = yield* judgeWork(attempt);
  if (attempt.siteVersion === siteVersion) attempt.work = verdict;
}
