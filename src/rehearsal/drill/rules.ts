// What each version of the drill format means. A drill's version becomes its rules as it is read, and everything
// after that asks the rules. A released version must always play as it did, so a new rule comes with a new version.

export interface Rules {
  /** Each abort and clear is judged against the plan, unless the drill says "judged: no". */
  judgedByDefault: boolean;
  /** A drill may leave out its answer, and the recovery plan is then the model answer. */
  answerIsOptional: boolean;
  /** A picked value that has several lines becomes several commands. */
  picksMaySpanLines: boolean;
  /** A record that the drill's own request should have delivered does not count if the operator put it there. */
  discountsRecordsByHand: boolean;
  /**
   * The timeline shows each of a fault's commands that changed the site, other than ordinary requests. Otherwise it
   * shows the fault's whole script as one.
   */
  showsFaultsByCommand: boolean;
  /** Once the operator has cleared a CPU, a later fault that is refused is no error, since its target may be gone. */
  laterFaultsMayMiss: boolean;
  /** While the site is busy, the goals are tested at intervals. Otherwise they are tested after every change. */
  testsGoalsAtIntervals: boolean;
  /** The debrief lists every command that was entered. Otherwise it lists those that acted on the site. */
  listsEveryCommand: boolean;
  /** A watched program's silence keeps the site from counting as recovered, and the plan must cure it. */
  watchdogsRaiseAlarms: boolean;
  /**
   * Where the drill leaves programs with watchdogs, each must be writing at the end, nothing that they wrote may be
   * destroyed, and no more may be missed than the reference operator's pace allows.
   */
  judgesOutput: boolean;
  /** In a judged drill, more than a few commands that had nothing to mend are a mistake. */
  countsGuesses: boolean;
  /** Clearing both ends of a link that the memo would clear is no mistake in itself, even where less would do. */
  allowsMemosCure: boolean;
  /** A deposit into a watched program that has nothing wrong with it is a mistake. */
  forbidsPatchingPrograms: boolean;
  /**
   * A program is the drill's if the drill loaded it, or one with the same words. Otherwise it is any program that is
   * loaded when one of the drill's scripts ends.
   */
  ownsOnlyWhatItLoads: boolean;
  /**
   * The time to recover runs from the first fault, or from the first symptom if there is no fault. Otherwise it runs
   * from the operator's taking over.
   */
  timesRecoveryFromFault: boolean;
  /** A drill may say "drawn: fault". */
  mayDrawOneFault: boolean;
}

interface Version {
  rules: Rules;
  /** The parts of a drill file that no earlier version may have. */
  newParts: string[];
}

const VERSION_1: Version = {
  rules: {
    judgedByDefault: false,
    answerIsOptional: false,
    picksMaySpanLines: false,
    discountsRecordsByHand: false,
    showsFaultsByCommand: false,
    laterFaultsMayMiss: false,
    testsGoalsAtIntervals: false,
    listsEveryCommand: false,
    watchdogsRaiseAlarms: false,
    judgesOutput: false,
    countsGuesses: false,
    allowsMemosCure: false,
    forbidsPatchingPrograms: false,
    ownsOnlyWhatItLoads: false,
    timesRecoveryFromFault: false,
    mayDrawOneFault: false,
  },
  newParts: [],
};

const VERSION_2: Version = {
  rules: {
    ...VERSION_1.rules,
    judgedByDefault: true,
    answerIsOptional: true,
    picksMaySpanLines: true,
    discountsRecordsByHand: true,
    showsFaultsByCommand: true,
    laterFaultsMayMiss: true,
    testsGoalsAtIntervals: true,
    listsEveryCommand: true,
  },
  newParts: ['judged', 'drawn', 'lasts', 'output', 'undisturbed', 'recovered'],
};

const VERSION_3: Version = {
  rules: {
    ...VERSION_2.rules,
    watchdogsRaiseAlarms: true,
    judgesOutput: true,
    countsGuesses: true,
    allowsMemosCure: true,
    forbidsPatchingPrograms: true,
    ownsOnlyWhatItLoads: true,
    timesRecoveryFromFault: true,
    mayDrawOneFault: true,
  },
  newParts: ['pace', 'over', 'procedure'],
};

/** To add a version, give each new rule its old value in VERSION_1, and put the version at the end of this list. */
const VERSIONS = [VERSION_1, VERSION_2, VERSION_3];

export const DRILL_VERSIONS = VERSIONS.map((_, index) => index + 1);

export function rulesOf(version: number): Rules {
  return VERSIONS[version - 1].rules;
}

/** The earliest version whose files may have a part of this name. */
export function firstVersionWith(part: string): number {
  return (
    1 +
    Math.max(
      0,
      VERSIONS.findIndex(({ newParts }) => newParts.includes(part)),
    )
  );
}
