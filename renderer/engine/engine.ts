import type { Remote } from 'comlink';
import type { Picked } from '../host/host.ts';
import { Channel } from './channel.ts';
import type { EngineApi, OpenedModel, Report } from './engine.worker.ts';

/** A job that has not heeded a cancellation by now is stopped with its worker. */
const CANCEL_GRACE_MS = 4000;

export interface EngineListener {
  onReport(report: Report): void;
  onDeath(): void;
}

/** The planning engine for one model. If its worker dies, the next call gets a new one with the model read again. */
export class Engine {
  readonly #listener: EngineListener;
  #channel: Channel<EngineApi> | undefined;
  #picked: Picked;
  #model: Promise<OpenedModel> | undefined;
  #isDisposed = false;

  constructor(picked: Picked, listener: EngineListener) {
    this.#picked = picked;
    this.#listener = listener;
  }

  #start(): Channel<EngineApi> {
    const worker = new Worker(new URL('./engine.worker.ts', import.meta.url), {
      type: 'module',
      name: 'engine',
    });
    const onDeath = (): void => {
      this.#stop();
      this.#listener.onDeath();
    };
    return new Channel<EngineApi>(
      worker,
      onDeath,
      ({ report }: { report?: Report }) => report && this.#listener.onReport(report),
    );
  }

  #stop(): void {
    this.#channel?.close();
    this.#channel = undefined;
    this.#model = undefined;
  }

  open(): Promise<OpenedModel> {
    if (this.#isDisposed) return Promise.reject(new DOMException('Closed', 'AbortError'));
    this.#channel ??= this.#start();
    this.#model ??= this.#channel.call(async (engine) => {
      const model = await engine.open(this.#picked);
      // A restart reads the copies in memory, whatever has become of the files on disk.
      this.#picked = { kind: 'files', files: model.files };
      return model;
    });
    return this.#model;
  }

  async call<Result>(send: (engine: Remote<EngineApi>) => Promise<Result>): Promise<Result> {
    await this.open();
    if (!this.#channel) throw new DOMException('Cancelled', 'AbortError');
    return this.#channel.call(send);
  }

  /** Resolves when `job` has ended, one way or another. */
  async cancel(job: Promise<unknown>): Promise<void> {
    const force = setTimeout(() => this.#stop(), CANCEL_GRACE_MS);
    await Promise.allSettled([job, this.call((engine) => engine.cancel())]);
    clearTimeout(force);
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#stop();
  }
}
