// Every word that the screen and the manual use in a sense of their own, and what `help WORD` says of it.
import { CORE_DEVICES } from '../../link/tables.js';
import { FINDING_KINDS, OUTAGE_KINDS } from '../../recovery/finding.js';
import { CPU_FAULTS } from '../../site/wording.js';
import { FAULTS } from '../faults/catalogue.js';

/** Where a heading has several words, separated by commas, `help` takes any of them. */
export const GLOSSARY: Record<string, string> = {
  'Abort, aborting, aborted':
    'To stop a task at once. Its queued requests are dropped. It is "aborting" until its nodes are home, and then "aborted".',
  'Acknowledgement, ack':
    "The transaction that takes a remote request's result, and its node, back to the CPU that asked.",
  'ADDR, DATA':
    "A panel's two rows of lamps. They show the address that its program has reached, and the word that is there.",
  Alarm:
    'Anything that is wrong. Commands know two sorts: a finding is about the machines, and an outage is about their work.',
  'Array, unknown array':
    'A named place in core that another CPU may read or write. A master clear forgets the name, which is then unknown until it is given again.',
  Assisted: 'Said of a pass in a drill for which help was taken, such as a hint or the plan.',
  Away: 'Said of a node whose request has crossed a link, and has not yet been acknowledged.',
  'Backlog, to come': "The operator's requests that wait for a node or for buffer space.",
  'CAN code': 'Three characters packed into one word. Names of files, devices and arrays are kept so.',
  Cause:
    'Where a group of alarms began. The screen marks that CPU or cable with a filled badge, except in a drill.',
  'Checklist, procedure':
    'A script or the plan, opened by "follow" to be done a step at a time. ✓ marks a step that is done, - one that was skipped, ▸ the current one, · one to come, and + a command that was added.',
  Controller: "One CPU's end of a link. Its name begins with LK.",
  Core: "A CPU's memory: 65,536 words of 16 bits.",
  'Core-to-core': `A transfer straight between two CPUs' memories, through the devices ${CORE_DEVICES.join(', ')}.`,
  CPU: 'One of the computers of a site. Each has a front panel on the screen.',
  Credit: 'How many I/O requests one end of a link may have away: as many as the far end has slots.',
  Crew: 'The guests of a shared site. The station lists their latest commands.',
  'Cut off, cut off by a clear': 'Said of a transaction that a master clear ended half way.',
  Debrief: 'The page that ends a drill. It says whether you passed, and why the cure is what it is.',
  Device:
    'A printer, teletype, card reader, tape or disk. On the built-in site they are LP, TY, CR, MT1 to MT3, and DA.',
  DMP: 'Direct Memory Processor: it moves a block of words with no help from the CPU.',
  Drill:
    'An exercise in which something goes wrong, and you are shown only the symptoms. Your recovery is graded.',
  'Drives, senses, sensed':
    'One end of a link drives its select lines, and the other senses them. The two differ only while a line is stuck or the cable is out.',
  'Errors, erratic, I/O errors':
    'In a drill, an alarm that says only that requests or signals are going wrong. The device grid and the page of each link show where.',
  'EXAM, DEP':
    "A panel's buttons for core. EXAM shows the word at the address on the switches, and DEP stores the switches in that word.",
  Fault:
    'In a drill, a sweep or the station, whatever is made to go wrong. A CPU whose FAULT lamp is lit has found its own tables damaged, and has stopped until it is cleared.',
  'Fell silent': 'Said of a program that has written nothing for longer than its watchdog allows.',
  Finding: 'An alarm about the machines or their links, such as a trapped node. A site with none is healthy.',
  Fold: 'One line of the traffic log that stands for many repeats by a program. ×336 counts them, and Enter opens it.',
  'Garbled, came':
    'A garbled word came over a link with some bits flipped. There is no checksum, so the far end believes it.',
  'Gave way': "Said of a slave's request that collided with the master's. It is made again afterwards.",
  Guest: 'Someone who has joined a site that another console shares.',
  Halted: 'Said of a CPU that has been stopped where it was. It loses nothing, and RUN lets it go on.',
  Handler: 'The software at each end of a link that carries out the handshake.',
  Handshake: 'The signals by which the two ends of a link agree who is to send.',
  'Held up, holding, queued':
    'A device holds a queue of the requests that wait for it. They are held up while it is offline, and none is lost.',
  Holds: "Said of a CPU that is serving another's request, and so has that request's node.",
  Host: 'The person whose console shares a site with guests, often an instructor.',
  'Hung, hang': 'Said of a link whose handshake cannot finish, so that nothing more can cross it.',
  'Idle, active':
    'An idle link or task has nothing to do. A link is active when something has just crossed it.',
  'In progress': 'Said of a transaction whose handshake has begun and not yet ended.',
  'Instruction, next':
    'After "Next:" a panel shows the label that its program has reached, and the machine instruction there, such as LDI or CRMB. "disassemble" lists more.',
  L$BUSY: 'The word by which the handler tells LKT that there is work.',
  'Link, cable':
    "The cable between two CPUs, with a controller at each end. It lets each use the other's devices and core.",
  LINK: 'The subroutine that takes the place of REX on a CPU without MAX.',
  LKT: "The link task. It performs other CPUs' requests as if they were its own, and then sends their nodes home.",
  'Lost, lost in a clear':
    'Said of a request that an abort or a master clear threw away before it had ended.',
  Malfunction:
    'A stuck select line, a garbled word or a failing device. A master clear mends none of them. "repair" mends the part, but not the harm that it has done.',
  'Master, slave': 'When both ends of a link ask at once, the master waits and the slave gives way.',
  'Master clear':
    'Halts a CPU and rebuilds its tables. Whatever it had in progress is lost, and its programs must be started again.',
  'MAX, non-MAX':
    "MAX is MODCOMP's operating system. A CPU without it has no devices and no LKT, but can use those of others.",
  Medium: 'The paper, cards, reel or pack in a device.',
  Memo: "VLA Computer Memorandum 118, of 1975. It specifies the link software of the Very Large Array's MODCOMP computers, which modlink emulates.",
  Moment: 'A clock action that logs something. step and back count these.',
  'No signal':
    'Nothing is coming over a cable. It is what a drill shows for one that has been pulled. Its requests wait, and "plug" lets them go on.',
  'No work, the clock waits':
    'The virtual clock rests while the site has nothing to do, and while a briefing is open. It goes on by itself.',
  'Node, out':
    'The few words of core that stand for one I/O request. A task has only so many, and each is "out" until its request ends.',
  'Offline, online':
    'Said of a device that has been switched off the line. Its requests wait until it is online again.',
  OP: "The task that owns the operator's requests.",
  Operation:
    'What PDT word 3 says that a handler is doing: sending or taking I/O, an acknowledgement or core. "invalid" means that the word has been damaged.',
  Order: 'What a device is told to do for one request.',
  Orphan: 'Said of a slot that is held for a request which its CPU has forgotten in a master clear.',
  Outage:
    'An alarm about work that the site was doing and no longer does. A site with no alarm of either sort is working.',
  Pass: 'One entry into the handler. Pass 1 is idle, pass 2 awaits the far end, and pass 3 transfers.',
  Paused: 'Said of the virtual clock when it has been stopped. F5 or "go" lets it go on.',
  PDT: "Physical Device Table: a controller's state and its queue.",
  Plan: 'The commands that make the whole site work again at the least cost, proved on a copy of it.',
  'Pulled, unplugged':
    'Said of a cable that is out. Its link waits, and loses nothing. In a drill the panels say only "no signal".',
  'Quick return': 'A REX that returns at once, leaving its UFT busy.',
  'Ready, busy': 'A ready device has nothing to do, and a busy one is carrying out a request.',
  'REX, request':
    'Request for executive service: a system call, such as a read or a write. You issue one by typing it after REX> on a panel.',
  'Round trip': 'The time from a REX to the end of its request, including any wait for the device.',
  Seat: 'One place from which commands are given: a console, a script or a program.',
  Seed: 'The number that settles whatever a drill leaves to chance. The same seed always gives the same drill.',
  'Select lines':
    'Four wires from each end of a link, numbered 12 to 15. A change interrupts the far end. A panel has a lamp for each.',
  'Sent as':
    "A device's name crosses a link with its first letter moved one forward, so LP is sent as MP. That is the memo's rule, and not damage. The far CPU assigns the new name to its device.",
  Session: 'A site, with what all its seats share: the clock, the attached files and the logs.',
  Site: 'The CPUs of one sysgen, with their links and devices.',
  Slot: "The place in the receiver's work area that holds one remote request.",
  'Stale, stale ack': 'Said of an acknowledgement that arrives for a request from before a master clear.',
  Station: "The instructor's page, from which faults are caused for the guests of a shared site.",
  Stopped:
    'Said of a program that has been aborted, has crashed or was lost in a master clear. "start" brings it back.',
  Stuck: 'Said of a select line that the far end senses as always on, or always off, whatever is driven.',
  SW: "A panel's 16 switches, which a program reads as register 0. A click throws one.",
  Sysgen: 'The deck of cards that describes a site.',
  'Task, program, sleeping':
    'A task is something that a CPU runs: OP, LKT, or a program. It is idle with nothing to do, waiting for a request, or sleeping for a time.',
  Transaction:
    'One handshake, with its eight words and its block. "19/s" beside a link counts those of the last second.',
  Trapped:
    'Said of a node that is away in another CPU, with nothing left to send it home. Only a master clear gets it back.',
  'Too busy':
    'The site has more work than this computer can emulate at the speed that was asked for. No result changes.',
  Trouble: "The source code's word for an alarm.",
  UFT: "User File Table: six words that hold a request's file, position and result.",
  Waiting:
    'In the log, a request that has crossed and not yet been acknowledged. A task waits for its request, and a device for its input.',
  Watchdog:
    'How often a program must write. One that stays silent for longer raises an alarm, whatever has stopped it.',
};

export interface Term {
  heading: string;
  meaning: string;
}

/** The glossary, and then every kind of alarm and of fault. */
export function allTerms(): Term[] {
  const terms = (table: Record<string, string>, explain: (text: string) => string): Term[] =>
    Object.entries(table).map(([heading, text]) => ({ heading, meaning: explain(text) }));
  return [
    ...terms(GLOSSARY, (text) => text),
    ...terms({ ...FINDING_KINDS, ...OUTAGE_KINDS }, (text) => `An alarm: ${text}.`),
    ...terms(CPU_FAULTS, (text) => `A fault that stops a CPU until it is cleared: it found ${text}.`),
    ...FAULTS.map(({ name, title, effect }) => ({
      heading: name,
      meaning: `${title}, as a drill or an instructor may. ${effect}`,
    })),
  ];
}

/** Letter case, hyphens and a plural make no difference. */
function plain(word: string): string {
  return word
    .toLowerCase()
    .replace(/[-\s]+/g, ' ')
    .replace(/(?<=...)s$/, '');
}

export function wordsOfTerm({ heading }: Term): string[] {
  return heading.split(', ');
}

export function termsFor(word: string): Term[] {
  return allTerms().filter((term) => wordsOfTerm(term).some((each) => plain(each) === plain(word)));
}

export function termLines({ heading, meaning }: Term): string[] {
  return [heading, `  ${meaning}`];
}

export function glossaryPage(): string[] {
  return Object.entries(GLOSSARY).flatMap(([heading, meaning]) => termLines({ heading, meaning }));
}
