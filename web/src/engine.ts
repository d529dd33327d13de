// A worker that does one kind of job. Only the latest request matters, and any can be stopped.

import { decode } from "./base64";
import type { State } from "./link";
import type { Problem, Reply, Results } from "./worker";

/** The worker's script, compressed with gzip and in base 64. The build puts it here. */
declare const WORKER: string;

/** A job that is no longer wanted gets this many milliseconds to end. Then its worker is replaced. */
const PATIENCE = 250;

const script: Promise<string> = (async () => {
  const stream = new Blob([decode(WORKER)]).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = await new Response(stream).arrayBuffer();
  return URL.createObjectURL(new Blob([bytes], { type: "text/javascript" }));
})();

export interface Client<Result> {
  /** Takes the result for `state`, or what there is of it so far. */
  take(result: Result, state: State, isOver: boolean): void;
  fail(problem: Problem): void;
}

export class Engine<Job extends keyof Results> {
  readonly #job: Job;
  readonly #client: Client<Results[Job]>;
  #worker?: Worker;
  #running?: State;
  #waiting?: State;
  #timer = 0;

  constructor(job: Job, client: Client<Results[Job]>) {
    this.#job = job;
    this.#client = client;
  }

  request(state: State): void {
    const isFirst = !this.#waiting;
    this.#waiting = state;
    if (!this.#running) {
      this.#next();
    } else if (isFirst) {
      this.#timer = setTimeout(() => {
        this.#discard();
        this.#next();
      }, PATIENCE);
    }
  }

  stop(): void {
    this.#waiting = undefined;
    if (this.#running) this.#discard();
  }

  #discard(): void {
    clearTimeout(this.#timer);
    if (this.#worker) Object.assign(this.#worker, { onmessage: null }).terminate();
    this.#worker = this.#running = undefined;
  }

  async #next(): Promise<void> {
    try {
      const url = await script;
      if (this.#running || !this.#waiting) return;
      this.#worker ??= Object.assign(new Worker(url), {
        onmessage: (event: MessageEvent) => this.#receive(event.data),
        onerror: (event: ErrorEvent) => this.#break(event.message),
      });
      [this.#running, this.#waiting] = [this.#waiting, undefined];
      this.#worker.postMessage({ job: this.#job, state: this.#running });
    } catch (error) {
      this.#break(String(error));
    }
  }

  #receive(reply: Reply<Results[Job]>): void {
    const state = this.#running;
    if ("problem" in reply || reply.isOver) {
      clearTimeout(this.#timer);
      this.#running = undefined;
    }
    if (this.#waiting || !state) this.#next();
    else if ("problem" in reply) this.#client.fail(reply.problem);
    else this.#client.take(reply.result, state, reply.isOver);
  }

  #break(cause: string): void {
    this.stop();
    this.#client.fail({ message: `this browser cannot run the ROM: ${cause}` });
  }
}
