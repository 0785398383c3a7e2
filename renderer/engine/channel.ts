// Calls to a worker, from both sides. Errors keep their remedy, and the caller learns if the worker dies.
import { expose, transferHandlers, wrap, type Remote } from 'comlink';
import { InfeasibleError, InputError, SkyroundsError, VerificationError } from '../../solver/errors.ts';
import { describeFailure, type Failure } from '../../solver/failure.ts';

export class WorkerDeath extends SkyroundsError {
  override readonly name = 'WorkerDeath';
  readonly exitCode = 2;

  constructor() {
    super(
      'The planning engine stopped unexpectedly, and has been restarted.',
      'Your work is untouched. Try again; if it stops again, use a lighter model or fewer viewpoints.',
    );
  }
}

const ERROR_CLASSES = { InputError, InfeasibleError, VerificationError, WorkerDeath };

type Thrown = { name: keyof typeof ERROR_CLASSES; failure: Failure } | { other: unknown };

const comlinkThrows = transferHandlers.get('throw');
transferHandlers.set('throw', {
  canHandle: (value): value is { value: unknown } => comlinkThrows?.canHandle(value) ?? false,
  serialize: ({ value }: { value: unknown }) => [
    value instanceof SkyroundsError
      ? { name: value.name, failure: describeFailure(value) }
      : { other: value },
    [],
  ],
  deserialize(thrown: Thrown) {
    if ('other' in thrown) throw thrown.other;
    const { message, remedy, setting } = thrown.failure;
    throw new ERROR_CLASSES[thrown.name](message, remedy, setting);
  },
});

/** In a worker: answers calls to `api`, and holds a lock that the browser frees when the worker dies. */
export function serve(api: object): void {
  expose(api);
  const lifeLock = crypto.randomUUID();
  void navigator.locks.request(lifeLock, () => {
    self.postMessage({ lifeLock });
    return new Promise(() => undefined);
  });
}

/** The caller's end. Comlink alone would leave a call to a dead worker waiting for ever. */
export class Channel<Api> {
  readonly #worker: Worker;
  readonly #remote: Remote<Api>;
  readonly #pending = new Set<(reason: unknown) => void>();
  /** Comlink holds a worker for as long as its proxy lives. Listeners left on it would hold the proxy, and the model. */
  readonly #listening = new AbortController();
  #endedBy: Error | undefined;

  constructor(worker: Worker, onDeath: () => void, onMessage?: (data: object) => void) {
    this.#worker = worker;
    this.#remote = wrap<Api>(worker);
    const die = (): void => {
      if (this.#endedBy) return;
      this.close(new WorkerDeath());
      onDeath();
    };
    const fail = (event: ErrorEvent): void => {
      event.preventDefault();
      console.warn('A worker failed:', event.message);
      die();
    };
    const hear = ({ data }: MessageEvent<{ lifeLock?: string }>): void => {
      if (data.lifeLock) void navigator.locks.request(data.lifeLock, die);
      else onMessage?.(data);
    };
    const { signal } = this.#listening;
    worker.addEventListener('error', fail, { signal });
    worker.addEventListener('message', hear, { signal });
  }

  call<Result>(send: (remote: Remote<Api>) => Promise<Result>): Promise<Result> {
    if (this.#endedBy) return Promise.reject(this.#endedBy);
    return new Promise((resolve, reject) => {
      this.#pending.add(reject);
      send(this.#remote)
        .then(resolve, reject)
        .finally(() => this.#pending.delete(reject));
    });
  }

  /** Ends the worker, and rejects its calls with `reason`. */
  close(reason: Error = new DOMException('Cancelled', 'AbortError')): void {
    this.#endedBy ??= reason;
    this.#listening.abort();
    this.#worker.terminate();
    for (const reject of this.#pending) reject(reason);
    this.#pending.clear();
  }
}
