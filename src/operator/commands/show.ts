import type { Job } from '../../base/job.js';
import { InputError } from '../../base/problem.js';
import { choice } from '../../formats/fields.js';
import { kindOf } from '../../hardware/devices/kinds.js';
import { planScript } from '../../recovery/advice.js';
import { troublesAt } from '../../recovery/outages.js';
import { logicalDevices } from '../../site/routing.js';
import { checklistOf } from '../checklist/checklist.js';
import { wordAbbreviated } from '../language/abbreviations.js';
import type { Args } from '../language/args.js';
import type { Command } from '../language/command.js';
import { planFor } from '../planning/fork.js';
import type { Seat } from '../seat/seat.js';
import { checklistLines } from '../views/checklist.js';
import {
  arraysTable,
  assignmentsTable,
  nodesTable,
  routesTable,
  symbolsTable,
  tasksTable,
} from '../views/cpu.js';
import type { TOPIC_SUMMARIES } from '../views/help.js';
import { mapInText } from '../views/map/map.js';
import { mediumOf } from '../views/medium.js';
import { monitorTable } from '../views/monitor.js';
import { registersTable } from '../views/processor.js';
import { cpusTable, devicesTable, historyTable, linksTable } from '../views/site.js';
import { stationInText } from '../views/station.js';
import {
  buffersTable,
  finishedTable,
  namedUftsTable,
  pdtsTable,
  queuesTable,
  slotsTable,
  uftsTable,
  uftTable,
} from '../views/tables.js';
import { adviceLines, allClearLines, troubleLines } from '../views/trouble.js';

/** As many of a medium's items as fit on the smallest screen. */
const ITEMS_SHOWN = 20;

function* showTroubles({ seat, session, site }: Args): Job {
  const troubles = troublesAt(site);
  const seen = seat.sight.troubles(troubles);
  seat.sayAll(troubleLines(seen));
  if (seen.length === 0) seat.sayAll(allClearLines(seat));
  else if (seat.sight.seesCauses) seat.sayAll(adviceLines(yield* planFor(session), seat));
}

function* showPlan({ seat, session }: Args): Job {
  seat.askForPlan();
  seat.sayAll(planScript(yield* planFor(session)));
}

function* showChecklist({ seat, session }: Args): Job {
  const checklist = checklistOf(session);
  if (!checklist) return seat.say('No checklist is open. "follow SCRIPT" or "follow plan" opens one.');
  if (checklist.isPlan) seat.askForPlan();
  yield* checklist.refresh();
  seat.sayAll(checklistLines(checklist, session));
}

/** Opens the console's page of that name. With no screen, it gives the page's text instead. */
function pageOr({ screen }: Seat, name: string, text: () => string[]): string[] {
  screen?.openPage(name);
  return screen ? [] : text();
}

function showLinks({ state, session, seat }: Args): string[] {
  return [...linksTable(state, seat.sight), '', ...monitorTable(session)];
}

/** A topic returns its lines. One that needs a plan takes time, so it returns a job that says them. */
type Topic = (args: Args) => string[] | Job;

const SITE_TOPICS = {
  findings: showTroubles,
  outages: showTroubles,
  plan: showPlan,
  checklist: showChecklist,
  map: ({ seat }) => pageOr(seat, 'map', () => mapInText(seat)),
  station({ seat, session }) {
    if (seat.guest) throw new InputError("the station is the host's alone");
    if (session.inDrill && session.guests.size === 0)
      throw new InputError('the station is for an instructor, and this drill has no guest');
    if (session.inDrill) session.onStation.call();
    return pageOr(seat, 'station', () => stationInText(session));
  },
  cpus: ({ state }) => cpusTable(state),
  devices: ({ session }) => devicesTable(session),
  links: showLinks,
  monitor: (args) => pageOr(args.seat, 'monitor', () => showLinks(args)),
  history: ({ site }) => historyTable(site),
} satisfies Record<string, Topic>;

/** These are about the CPU that is addressed. */
const CPU_TOPICS = {
  tasks: ({ state, cpu }) => tasksTable(state, cpu),
  registers: ({ cpu }) => registersTable(cpu),
  nodes: ({ state, cpu }) => nodesTable(state, cpu),
  queues: ({ state, cpu }) => queuesTable(state, cpu),
  pdts: ({ state, cpu }) => pdtsTable(state, cpu),
  slots: ({ state, cpu }) => slotsTable(state, cpu),
  buffers: ({ state, cpu }) => buffersTable(state, cpu),
  ufts: ({ state, cpu }) => [...uftsTable(state, cpu), ...namedUftsTable(state, cpu)],
  ended: ({ state, cpu }) => finishedTable(state, cpu),
  arrays: ({ state, cpu }) => arraysTable(state, cpu),
  assignments: ({ state, cpu }) => assignmentsTable(state, cpu),
  routes: ({ state, cpu }) => routesTable(state, cpu),
  symbols: ({ state, cpu }) => symbolsTable(state, cpu),
} satisfies Record<string, Topic>;

const TOPICS: Record<keyof typeof TOPIC_SUMMARIES, Topic> = { ...SITE_TOPICS, ...CPU_TOPICS };

/** The topics that could be abbreviated in each release. A new release adds a row, and no row ever changes. */
const RELEASED_TOPICS = [
  'findings outages plan map station cpus devices links monitor history tasks registers nodes queues pdts slots buffers ufts ended arrays assignments routes symbols'.split(
    ' ',
  ),
];

function showTopic(args: Args, topic: string): Job | void {
  const shown = TOPICS[topic as keyof typeof TOPICS](args);
  return Array.isArray(shown) ? args.seat.sayAll(shown) : shown;
}

export const show: Command = {
  names: ['show', 'sh'],
  guests: 'any',
  group: 'Looking',
  notEchoed: 'from the host',
  usage: ['show [TOPIC]', 'show DEVICE', 'show uft ADDRESS'],
  summary: "Show a table, a device's medium, or the six words of a UFT",
  details: `The topics are ${Object.keys(TOPICS).join(', ')}. You may shorten a topic, unless that makes it the name of a device or file. "show" alone gives the CPUs, the findings and the outages.`,
  examples: ['show findings', 'MONTY: show nodes', 'show LP'],
  parse(args) {
    const { seat } = args;
    const topics = Object.keys(TOPICS);
    if (
      !args.has({
        what: 'a topic or a device',
        choices: () => [...topics, 'uft', ...args.cpu.devices.map(({ name }) => name)],
      })
    ) {
      return () => showTopic(args, 'cpus') ?? showTopic(args, 'findings');
    }
    const word = args.peek()?.text.toLowerCase() ?? '';
    // The user's own names come before every topic, so no topic that is added can take one away.
    const name = word.toUpperCase();
    const isDevice =
      logicalDevices(args.state, args.cpu).includes(name) || args.deviceNamed(name) !== undefined;
    if ((!isDevice || args.ahead.length > 1) && args.keyword('uft')) {
      const address = args.address();
      return () => seat.sayAll(uftTable(args.state, args.cpu, address));
    }
    if (!isDevice && (/^[a-z]{4,}$/.test(word) || topics.some((topic) => topic.startsWith(word)))) {
      const topic = args.as(choice('a topic or a device', topics), () =>
        wordAbbreviated(word, topics, RELEASED_TOPICS),
      );
      args.meaning = () => [`show ${topic} ${topic in CPU_TOPICS ? args.cpu.name : ''}`];
      return () => showTopic(args, topic);
    }
    const { cpu, unit } = args.device();
    const device = args.state.cpus[cpu].devices[unit];
    const heading = `${args.state.cpus[cpu].name} ${device.name}: ${kindOf(device).describe(device)}`;
    const medium = mediumOf(args.site, { cpu, unit });
    return () => seat.sayAll([heading, ...medium.lines(medium.windowStart(ITEMS_SHOWN), ITEMS_SHOWN)]);
  },
};
