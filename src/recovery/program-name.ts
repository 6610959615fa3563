/** A program by the names of its CPU and its task, which hold for every copy of the site. */
export interface ProgramName {
  cpu: string;
  task: string;
}

/** A trouble names a CPU, and may name a task. */
type Named = Pick<ProgramName, 'cpu'> & Partial<ProgramName>;

export function isSameTask(a: Named, b: Named): boolean {
  return a.cpu === b.cpu && a.task === b.task;
}

export function includesProgram(list: readonly Named[], program: Named): boolean {
  return list.some((each) => isSameTask(each, program));
}
