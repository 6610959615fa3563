// The one list of everything, drawn from the tables that run the pages, the keys, the commands and the glossary.
import { verbs } from '../operator/session/table-entry.js';
import { allTerms } from '../operator/views/glossary.js';
import { commandHelp, TOPIC_SUMMARIES } from '../operator/views/help.js';
import { suggestions } from '../operator/views/welcome.js';
import type { App } from './app.js';
import { offerLine } from './entry.js';
import type { Findable } from './findable.js';
import { type Context, HEADINGS, keysShown, mainKey } from './keys/binding.js';
import { KEYMAP } from './keys/keymap.js';
import { FOCUS_ORDER } from './ui.js';

function ofSuggestions(app: App): Findable[] {
  return suggestions(app.site).map(({ command, purpose }) => ({
    sort: 'try',
    name: command,
    does: purpose,
    details: [`Enter puts this on the entry line, where Enter again runs it.`],
    run: () => offerLine(app, command),
  }));
}

function ofKeys(app: App): Findable[] {
  return (Object.keys(KEYMAP) as Context[]).flatMap((context) =>
    KEYMAP[context]
      .filter(({ applies }) => context !== 'anywhere' || (applies?.(app) ?? true))
      .map((binding): Findable => {
        const pane = FOCUS_ORDER.find((focus) => focus === context);
        const press = (): void => {
          if (pane) app.focusOn(pane);
          binding.run(app, mainKey(binding));
        };
        return {
          sort: binding.sort ?? 'key',
          name: keysShown(binding),
          does: context === 'anywhere' ? binding.does : `${HEADINGS[context]}: ${binding.does}`,
          details: binding.details ? [binding.details] : [],
          // The keys of a dialog or a question mean nothing once help has closed.
          run: pane || context === 'anywhere' ? press : undefined,
        };
      }),
  );
}

/** A command goes to the entry line and is not run, since most need arguments and some cannot be taken back. */
function ofCommands(app: App): Findable[] {
  const { seat, session } = app;
  const commands = session.commands
    .filter((command) => seat.mayUse(command))
    .flatMap((command) =>
      // The seven ways of moving a medium share one summary, so they share one row.
      (verbs(command).length > 3 ? [command.names[0]] : verbs(command)).map((verb): Findable => ({
        sort: 'command',
        name: verb,
        does: command.summary,
        details: commandHelp(command),
        run: () => offerLine(app, `${verb} `),
      })),
    );
  const topics = Object.entries(TOPIC_SUMMARIES).map(([topic, does]): Findable => ({
    sort: 'command',
    name: `show ${topic}`,
    does,
    details: [],
    run: () => app.run(`show ${topic}`),
  }));
  return [...commands, ...topics];
}

function ofWords(): Findable[] {
  return allTerms().map(({ heading, meaning }) => ({
    sort: 'word',
    name: heading,
    does: meaning,
    details: [],
  }));
}

const ORDER: Findable['sort'][] = ['try', 'page', 'button', 'command', 'key', 'word'];

export function everything(app: App): Findable[] {
  return [...ofSuggestions(app), ...ofKeys(app), ...ofCommands(app), ...ofWords()].sort(
    (a, b) => ORDER.indexOf(a.sort) - ORDER.indexOf(b.sort),
  );
}
