// What kept-going.ts finds of an attempt's output. It is part of the score, and of the debrief.

/** What one program failed to write to one place. */
export interface MissedOutput {
  program: string;
  place: string;
  /** What one write is called, such as "tape record". */
  noun: string;
  missed: number;
  byReference: number;
  allowed: number;
}

/** Whether the work was kept going. */
export interface WorkVerdict {
  missed: MissedOutput[];
  /** Every watched program is still writing. */
  isWriting: boolean;
  /** Too much was missed or something was destroyed, which only going back can mend. */
  isSpoiled: boolean;
  /** Each way in which the work was not kept going, in words. */
  failings: string[];
}
