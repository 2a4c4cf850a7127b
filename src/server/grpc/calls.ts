// The adapters from Observables to grpc-js calls. Handlers go through these and touch no call themselves.
import { Metadata } from '@grpc/grpc-js';
import type { ServerUnaryCall, ServerWritableStream, handleServerStreamingCall, handleUnaryCall } from '@grpc/grpc-js';
import { defer, type Observable, type ObservableInput } from 'rxjs';
import { RUN_ID_HEADER } from '../../rpc/services.js';
import { toStatus } from '../../rpc/status.js';
import type { Acceptance } from '../../runs/intake.js';
import type { Message } from '../../runs/threads/messages.js';

export type UnaryCall = ServerUnaryCall<Uint8Array, Uint8Array>;
export type StreamCall = ServerWritableStream<Uint8Array, Uint8Array>;

export function unary(
  handle: (call: UnaryCall) => ObservableInput<Uint8Array>,
): handleUnaryCall<Uint8Array, Uint8Array> {
  return (call, respond) => {
    // `defer` turns a throw or a rejection into a status; grpc-js would not catch the second.
    const subscription = defer(() => handle(call)).subscribe({
      next: (response) => respond(null, response),
      error: (error: unknown) => respond(toStatus(error)),
    });
    call.on('cancelled', () => subscription.unsubscribe());
  };
}

export function streaming(
  handle: (call: StreamCall) => Observable<Acceptance | Message>,
  keepsAll = false,
): handleServerStreamingCall<Uint8Array, Uint8Array> {
  return (call) => {
    const outbox = new Outbox(call, keepsAll);
    const subscription = defer(() => handle(call)).subscribe({
      next: (event) => (event.kind === 'accepted' ? sendRunId(call, event.runId) : outbox.offer(event)),
      // `destroy(error)` would send no status.
      error: (error: unknown) => outbox.closeWith(() => call.emit('error', toStatus(error))),
      complete: () => outbox.closeWith(() => call.end()),
    });
    // This fires after success too, when it does no harm. It is all that follows a cancel: no write calls back.
    call.on('cancelled', () => subscription.unsubscribe());
  };
}

function sendRunId(call: StreamCall, runId: string): void {
  const headers = new Metadata();
  headers.set(RUN_ID_HEADER, runId);
  call.sendMetadata(headers);
}

/**
 * Holds one message in flight and one waiting. The stream's own buffer is never used: it counts messages rather than
 * bytes, and would build a backlog of sixteen stale plans.
 */
class Outbox {
  private isWriting = false;
  private waiting: Message[] = [];
  private close?: () => void;

  constructor(
    private readonly call: StreamCall,
    /** For a short stream in which no message replaces an earlier one. */
    private readonly keepsAll: boolean,
  ) {}

  offer(message: Message): void {
    if (message.kind === 'heartbeat' && this.waiting[0]?.kind === 'plan') return;
    this.waiting = this.keepsAll ? [...this.waiting, message] : [message];
    this.flush();
  }

  /** Ends the call once the waiting message has gone. */
  closeWith(close: () => void): void {
    this.close = close;
    this.flush();
  }

  private flush(): void {
    if (this.isWriting || this.call.cancelled) return;
    const message = this.waiting.shift();
    if (!message) return this.close?.();
    this.isWriting = true;
    this.call.write(message.response, () => {
      this.isWriting = false;
      this.flush();
    });
  }
}
