// A page of the console. Its tab, its key, its word in the footer and its line in help all follow from this record.
import type { App } from '../app.js';
import type { Binding } from '../keys/binding.js';

export interface Page extends Omit<Binding, 'run'> {
  /** What `App.openPage` calls it. */
  name: string;
  /** Its word in the strip of tabs. */
  tab: string;
  /** The command that its key gives, for a page that a command must first allow. That command then opens it. */
  command?: string;
  open(app: App): void;
}
