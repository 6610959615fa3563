// One connection, as the host sees it. Whatever comes over it, or fails to, ends at worst in its being dropped.
import type { Socket } from 'node:net';
import { EXIT } from '../base/exit-status.js';
import { InputError } from '../base/problem.js';
import { zod } from '../base/zod.js';
import { isRecord } from '../formats/json.js';
import {
  type Farewell,
  type FromGuest,
  type FromHost,
  GUEST_BEATS_MISSED,
  guestSchemas,
  HEARTBEAT_MS,
  type Hello,
  listen,
  MOST_MESSAGE_CHARACTERS,
  PROTOCOL_VERSION,
  send,
} from './protocol.js';
import { Waking } from './waking.js';

/** These three are far above what a person or a script does. They stop a broken guest from using up the host. */
const MOST_UNREAD_BYTES = 8 * 1024 * 1024;
const MOST_MESSAGES_PER_BEAT = 2000;
const MOST_BYTES_PER_BEAT = 8 * 1024 * 1024;
/** How long a farewell may wait to be read. */
const LINGER_MS = 1000;

/** What a guest is doing here. */
export interface Visit {
  hear(message: FromGuest): void;
  end(): void;
}

let schemas: ReturnType<typeof guestSchemas> | undefined;

export class Caller {
  /** The guest has been suspended, and so is silent. */
  isSuspended = false;
  /** A guest may have left while the host was stopped, and what they had asked for is then not to be done. */
  readonly waking = new Waking();
  private visit: Visit | undefined;
  private over = false;
  private beat = { missed: 0, messages: 0, fromByte: 0 };
  private readonly heartbeat = setInterval(() => this.countBeat(), HEARTBEAT_MS).unref();

  constructor(
    private readonly socket: Socket,
    private readonly greet: (hello: Hello) => Visit,
    private readonly gone: (reason?: string) => void,
  ) {
    const lose = (): void => this.part({ status: EXIT.failed }, 'the connection was lost');
    socket.on('error', lose).on('end', lose).on('close', lose);
    listen(
      socket,
      MOST_MESSAGE_CHARACTERS,
      (message) => this.guarded(() => this.hear(message)),
      (what) => this.sendAway(`the host was sent ${what}`, EXIT.badInput),
    );
  }

  get isBehind(): boolean {
    return this.socket.writableNeedDrain;
  }

  send(message: FromHost): void {
    if (this.socket.writableLength <= MOST_UNREAD_BYTES) send(this.socket, message);
    // This may be in the middle of the very job that is to be stopped.
    else setImmediate(() => this.sendAway('the guest is not reading what it is sent'));
  }

  /** Even a bug in serving a guest, such as in drawing their screen, costs only that guest its seat. */
  guarded(work: () => void): void {
    try {
      if (!this.over) work();
    } catch (error) {
      if (error instanceof InputError)
        this.part({ status: EXIT.badInput, problems: error.problems }, error.message);
      else this.sendAway(`the host could not do what it was asked: ${String(error)}`);
    }
  }

  sendAway(reason: string, status: number = EXIT.failed): void {
    this.part({ status, problems: [{ message: reason }] }, reason);
  }

  part(farewell: Farewell, reason?: string): void {
    const { socket } = this;
    if (this.over) return;
    this.over = true;
    clearInterval(this.heartbeat);
    this.visit?.end();
    send(socket, { bye: farewell });
    socket.pause().end();
    socket.once('finish', () => setTimeout(() => socket.destroy(), LINGER_MS).unref());
    setTimeout(() => socket.destroy(), GUEST_BEATS_MISSED * HEARTBEAT_MS).unref();
    socket.unref();
    this.gone(reason);
  }

  private countBeat(): void {
    // A suspended guest reads nothing, so heartbeats would only pile up.
    this.waking.whenCaughtUp(() => this.visit && !this.isSuspended && !this.isBehind && this.send({}));
    this.beat = {
      missed: this.isSuspended ? 0 : this.beat.missed + 1,
      messages: 0,
      fromByte: this.socket.bytesRead,
    };
    if (this.beat.missed > GUEST_BEATS_MISSED)
      this.sendAway(`the guest was silent for ${(GUEST_BEATS_MISSED * HEARTBEAT_MS) / 1000} seconds`);
  }

  private hear(message: unknown): void {
    const { hello, later } = (schemas ??= guestSchemas(zod().z));
    const { beat, visit } = this;
    const read = <T>({ data }: { data?: T }): T => {
      if (data) return data;
      throw new InputError('the host was sent something that is not a modlink message');
    };
    beat.missed = 0;
    if (
      ++beat.messages > MOST_MESSAGES_PER_BEAT ||
      this.socket.bytesRead - beat.fromByte > MOST_BYTES_PER_BEAT
    )
      return this.sendAway('the guest was flooding the host');
    if (visit) return visit.hear(read(later.safeParse(message)));
    if (isRecord(message) && typeof message.modlink === 'number' && message.modlink !== PROTOCOL_VERSION)
      throw new InputError(
        `the host shares by version ${PROTOCOL_VERSION}, and the guest by ${message.modlink}; use the same modlink at both ends`,
      );
    this.visit = this.greet(read(hello.safeParse(message)));
    this.send({});
  }
}
