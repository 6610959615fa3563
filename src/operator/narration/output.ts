export type Tone = 'plain' | 'echo' | 'good' | 'warn' | 'error' | 'paper';

/** Takes one line of what the operator is told. */
export type Output = (text: string, tone: Tone) => void;
