// Sharing a site: the socket, and who is let in by it.
import { createServer, type Socket } from 'node:net';
import { InputError, printable, quote, suggestion } from '../base/problem.js';
import type { ControlRoom } from '../console/control-room.js';
import { listenAt, type Listening } from '../files/socket.js';
import { Seat } from '../operator/seat/seat.js';
import { Guest, type Sharing } from '../operator/session/guest.js';
import { cpuNames } from '../operator/views/panel.js';
import { Caller } from './caller.js';
import { type Hello, MOST_GUESTS, MOST_NAME_CHARACTERS } from './protocol.js';
import { remoteConsole } from './remote-console.js';
import { remoteScript } from './remote-script.js';

const HOST_NAME = 'host';
/** Those who have not yet said who they are, or are being told why not, count too. */
const MOST_CONNECTIONS = 4 * MOST_GUESTS;

export class Host implements Sharing {
  path: string | undefined;
  private listening: Listening | undefined;
  private unwatch: (() => void) | undefined;
  private readonly callers = new Map<Caller, Seat | undefined>();

  private readonly seat: Seat;

  constructor(private readonly room: ControlRoom) {
    this.seat = room.host;
    this.seat.session.sharing = this;
  }

  get canBeJoined(): boolean {
    return this.listening?.isInPlace() ?? false;
  }

  /** A socket that has been deleted is made again, and the guests keep their seats. */
  async open(path: string): Promise<void> {
    if (this.canBeJoined)
      throw new InputError(`the site is already shared at ${this.path}; "share off" ends that`);
    const server = createServer((socket) => this.answer(socket)).on('error', () => {});
    server.maxConnections = MOST_CONNECTIONS;
    const listening = await listenAt(server, path);
    this.listening?.close();
    this.listening = listening;
    const { site, pacer } = this.seat.session;
    // What the guests were waiting for is gone when the host goes back, or replaces the site.
    this.unwatch ??= site.watch(
      ({ type }) => type === 'jump' && this.callers.forEach((seat) => seat && pacer.cancelJobs(seat)),
    );
    this.path = path;
    this.seat.name = HOST_NAME;
  }

  close(reason: string): void {
    const { listening } = this;
    for (const caller of [...this.callers.keys()]) caller.sendAway(reason, 0);
    this.unwatch?.();
    this.path = this.listening = this.unwatch = undefined;
    this.seat.name = '';
    listening?.close();
  }

  dismiss(guest: Guest): void {
    for (const [caller, each] of this.callers)
      if (each?.guest === guest) caller.sendAway('the host has sent you away');
  }

  private answer(socket: Socket): void {
    const { session } = this.seat;
    let seat: Seat | undefined;
    const caller: Caller = new Caller(
      socket,
      (hello) => {
        const guest = this.admit(hello);
        seat = new Seat(session, undefined, guest);
        const visit = hello.screen
          ? remoteConsole(this.room, seat, caller, hello.screen)
          : remoteScript(seat, caller);
        session.guests.add(guest);
        this.callers.set(caller, seat);
        session.announce(`${guest.label} has joined.`);
        return visit;
      },
      (reason) => {
        this.callers.delete(caller);
        seat?.leave();
        if (seat?.guest && session.guests.delete(seat.guest))
          session.announce(`${seat.name} has left${reason ? `: ${reason}` : ''}.`, reason ? 'warn' : 'plain');
      },
    );
    this.callers.set(caller, undefined);
  }

  private admit({ name, cpu }: Hello): Guest {
    const { guests, site } = this.seat.session;
    const cpus = cpuNames(site).map((each) => each.name);
    const cpuName = cpu?.toUpperCase();
    const wanted = printable(name).trim().replace(/\s+/g, '_');
    if (guests.size >= MOST_GUESTS) throw new InputError(`the site is at its limit of ${MOST_GUESTS} guests`);
    if (cpuName !== undefined && !cpus.includes(cpuName))
      throw new InputError(`the site has no CPU ${quote(cpuName)}${suggestion(cpuName, cpus)}`);
    if (wanted === '' || [...name].length > MOST_NAME_CHARACTERS)
      throw new InputError(`a name has from 1 to ${MOST_NAME_CHARACTERS} characters`);
    const taken = new Set([HOST_NAME, ...[...guests].map((guest) => guest.name.toLowerCase())]);
    let unique = wanted;
    for (let serial = 2; taken.has(unique.toLowerCase()); serial++) unique = `${wanted}-${serial}`;
    return new Guest(unique, cpuName);
  }
}
