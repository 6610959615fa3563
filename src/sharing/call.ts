// One connection, as the guest sees it. It keeps the heartbeat, notices a silent host, and learns why the visit ended.
import type { Socket } from 'node:net';
import { EXIT } from '../base/exit-status.js';
import { isRecord } from '../formats/json.js';
import {
  type Farewell,
  type FromGuest,
  type FromHost,
  GUEST_BEATS_MISSED,
  HEARTBEAT_MS,
  type Hello,
  HOST_BEATS_MISSED,
  listen,
  PROTOCOL_VERSION,
  send,
} from './protocol.js';
import { Waking } from './waking.js';

/** Several times a whole frame of the largest screen. It only stops a wrong peer from using up the memory. */
const MOST_HOST_MESSAGE_BYTES = 16 * 1024 * 1024;

const lost = (message: string): Farewell => ({ status: EXIT.failed, problems: [{ message }] });

export interface CallListener {
  heard(message: FromHost): void;
  /** The host has fallen silent, or has spoken again. */
  silence(isSilent: boolean): void;
}

export class Call {
  readonly ended: Promise<Farewell>;
  /** Whether it was the host that ended the visit. */
  hasSaidGoodbye = false;
  /** The host has told this guest to suspend itself, and so expects no heartbeat from it. */
  isSuspended = false;
  private resolve: ((farewell: Farewell) => void) | undefined;
  private hasAnswered = false;
  private beatsMissed = 0;
  private readonly waking = new Waking();
  private readonly heartbeat = setInterval(() => this.beat(), HEARTBEAT_MS);

  constructor(
    private readonly socket: Socket,
    hello: Omit<Hello, 'modlink'>,
    private readonly listener: CallListener,
  ) {
    this.ended = new Promise((resolve) => (this.resolve = resolve));
    socket.on('close', () => this.end(lost(this.whyLost())));
    listen(
      socket,
      MOST_HOST_MESSAGE_BYTES,
      (message) => this.hear(isRecord(message) ? message : { bye: lost('that is not a modlink host') }),
      (what) => this.end(lost(`the host sent ${what}`)),
    );
    send(socket, { modlink: PROTOCOL_VERSION, ...hello });
  }

  get isHostSilent(): boolean {
    return this.beatsMissed > HOST_BEATS_MISSED;
  }

  /**
   * To write to a socket that the host has closed would lose the farewell that is waiting in it, so that is read first.
   */
  send(message: FromGuest): void {
    this.waking.whenCaughtUp(() => send(this.socket, message));
  }

  end(farewell: Farewell): void {
    clearInterval(this.heartbeat);
    this.socket.destroy();
    this.resolve?.(farewell);
    this.resolve = undefined;
  }

  private beat(): void {
    // Heartbeats would pile up at a stopped host, which would wake to find a flood of them.
    if (this.isHostSilent) return void this.waking.stoppedMs();
    this.send({});
    this.beatsMissed++;
    if (this.isHostSilent) this.listener.silence(true);
  }

  private hear(message: FromHost): void {
    if (!this.resolve) return;
    const wasSilent = this.isHostSilent;
    this.beatsMissed = 0;
    this.hasAnswered = true;
    if (message.bye) {
      this.hasSaidGoodbye = true;
      return this.end(message.bye);
    }
    if (this.waking.stoppedMs() === 0) this.isSuspended = false;
    if (wasSilent) this.listener.silence(false);
    this.listener.heard(message);
  }

  /** A guest who was frozen behind a full socket never gets the farewell, but can work out why it was dropped. */
  private whyLost(): string {
    const patienceMs = GUEST_BEATS_MISSED * HEARTBEAT_MS;
    if (!this.hasAnswered)
      return 'no host answered; if ssh forwards the socket, check the path at its far end';
    return !this.isSuspended && this.waking.stoppedMs() > patienceMs
      ? `the connection to the host was lost, since the guest was silent for over ${patienceMs / 1000} seconds`
      : 'the connection to the host was lost';
  }
}
