import { type Fault, InputError, RunError } from "../core/errors.ts";

// Calls from one thread to the functions of a Web Worker.

/** A worker's functions. Each takes plain data, and may `tell` its caller of events before it answers. */
export type Services = Record<string, (input: never, tell: (event: unknown) => void) => unknown>;

export interface Request {
  readonly id: number;
  readonly service: string;
  readonly input: unknown;
}

type Reply = { event: unknown } | { output: unknown } | { faults: readonly Fault[] } | { failure: string };

interface Pending {
  resolve(output: unknown): void;
  reject(reason: unknown): void;
  onEvent?(event: unknown): void;
}

/** In a worker: carries out a request and replies. An error would lose its class on the way, so it goes as data. */
export async function answer(services: Services, { id, service, input }: Request): Promise<void> {
  const reply = (content: Reply): void => postMessage({ id, ...content });
  try {
    reply({ output: await services[service](input as never, (event) => reply({ event })) });
  } catch (error) {
    if (error instanceof InputError) reply({ faults: error.faults });
    else if (error instanceof RunError) reply({ failure: error.message });
    else {
      console.error(error);
      reply({ failure: `This is a fault in nullcone, and not in your input: ${error}` });
    }
  }
}

/** A worker, started when it is first called, and again after it has been stopped. */
export class Remote<Offered extends Services> {
  private readonly start: () => Worker;
  private readonly pending = new Map<number, Pending>();
  private worker: Worker | undefined;
  private calls = 0;

  constructor(start: () => Worker) {
    this.start = start;
  }

  call<Name extends keyof Offered & string, Event>(
    service: Name,
    input: Parameters<Offered[Name]>[0],
    onEvent?: (event: Event) => void,
  ): Promise<Awaited<ReturnType<Offered[Name]>>> {
    const id = this.calls++;
    return new Promise((resolve, reject) => {
      this.pending.set(id, { resolve, reject, onEvent });
      this.worker ??= this.started();
      this.worker.postMessage({ id, service, input } satisfies Request);
    });
  }

  /** Ends the worker wherever it is. Calls under way reject with `reason`. */
  stop(reason: unknown): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.pending.values()) reject(reason);
    this.pending.clear();
  }

  private started(): Worker {
    const worker = this.start();
    worker.onerror = ({ message }) =>
      this.stop(new RunError(`The worker stopped: ${message ?? "its script could not be loaded"}. Reload the page.`));
    worker.onmessage = ({ data }: MessageEvent<Reply & { id: number }>) => {
      const call = this.pending.get(data.id);
      if ("event" in data) return call?.onEvent?.(data.event);
      this.pending.delete(data.id);
      if ("output" in data) return call?.resolve(data.output);
      return call?.reject("faults" in data ? new InputError(data.faults) : new RunError(data.failure));
    };
    return worker;
  }
}
