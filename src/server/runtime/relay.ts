import { EventEmitter } from 'node:events';
import type { OutgoingHttpHeaders } from 'node:http';
import type { FromThread, Head } from './messages.js';

/**
 * Stands in for Node's `ServerResponse` before Hono's adapter, and passes the response on to the main thread. It has
 * what the adapter uses and no more. A stream goes one chunk at a time, so the client's pace is the work's.
 */
export class Relay extends EventEmitter {
  headersSent = false;
  destroyed = false;
  writableFinished = false;
  private head: Head = { status: 500, headers: {} };

  /** `finish` takes the last message. */
  constructor(
    private readonly send: (message: FromThread) => void,
    private readonly finish: (message: FromThread) => void,
  ) {
    super();
  }

  writeHead(status: number, headers: OutgoingHttpHeaders): void {
    this.head = { status, headers };
  }

  write(bytes: Uint8Array): boolean {
    if (this.destroyed) return false;
    if (!this.headersSent) this.send({ kind: 'head', ...this.head });
    this.headersSent = true;
    this.send({ kind: 'chunk', bytes });
    return false;
  }

  end(body?: string | Uint8Array): void {
    this.writableFinished = true;
    const { status, headers } = this.head;
    this.close(this.headersSent ? { kind: 'end' } : { kind: 'whole', status, headers, body });
  }

  destroy(error?: Error): void {
    if (error && !this.destroyed) this.send({ kind: 'fault', error });
    this.close({ kind: 'cut' });
  }

  private close(last: FromThread): void {
    if (this.destroyed) return;
    this.destroyed = true;
    this.emit('close');
    this.finish(last);
  }
}
