import pLimit, { type LimitFunction } from "p-limit";
import type { Piscina } from "piscina";
import { remark, type Remark } from "../../schemas/problem.js";
import type { Reply, TaskInputs, TaskName, TaskResults } from "../../workers/tasks.js";
import { CannotRunError, errorCodeOf, messageOf } from "../support/errors.js";
import { workerFile } from "../support/product.js";
import type { PoolOptions } from "./options.js";

/** A task that its worker did not survive or finish. */
export class Failure {
  constructor(readonly cause: string) {}

  /** @param effect What the user is left with, as in "The input was not read". */
  remarkThat(effect: string): Remark {
    return remark("worker-failed", `${effect}: ${this.cause}`);
  }
}

/** The worker threads, started when first needed. A task fails alone, and never hangs the run. */
export class Pool {
  #piscina: Promise<Piscina> | undefined;
  #closing: Promise<void> | undefined;
  /** Tasks wait here and not in Piscina, so that the time limit counts only their work. */
  readonly #admit: LimitFunction;
  readonly #ended = new AbortController();
  readonly #running = new Set<AbortController>();

  constructor(private readonly options: PoolOptions) {
    this.#admit = pLimit(options.threads);
    options.signal?.addEventListener(
      "abort",
      () => {
        this.#end(options.signal?.reason);
      },
      { signal: this.#ended.signal },
    );
  }

  #end(reason: unknown): void {
    this.#ended.abort(reason);
    for (const task of this.#running) task.abort();
  }

  #start(): Promise<Piscina> {
    const { threads, workerMemoryMb } = this.options;
    return (this.#piscina ??= import("piscina").then(({ Piscina }) => {
      const piscina = new Piscina({
        filename: workerFile("tasks"),
        // A thread that stays keeps the geometry and the absorption that it has computed.
        minThreads: threads,
        maxThreads: threads,
        resourceLimits: { maxOldGenerationSizeMb: workerMemoryMb },
      });
      // When a worker fails to load, Piscina says so here and leaves its tasks waiting for ever.
      piscina.on("error", (error) => {
        this.#end(
          new CannotRunError(
            `A worker cannot start: ${messageOf(error)}. Install or build aesim again.`,
          ),
        );
      });
      return piscina;
    }));
  }

  #failureFrom(error: unknown, task: AbortController): Failure {
    if (task.signal.aborted) {
      return new Failure(
        `it took more than ${this.options.timeoutSeconds} s. Raise --timeout, or split the input.`,
      );
    }
    if (errorCodeOf(error) === "ERR_WORKER_OUT_OF_MEMORY") {
      return new Failure(
        "its worker ran out of memory. Raise --worker-memory, or split the input.",
      );
    }
    return new Failure(
      `its worker failed (${messageOf(error)}). Run again; if it recurs, report it with the input.`,
    );
  }

  /** @throws The reason why the whole run must stop, if there is one. */
  run<Name extends TaskName>(
    name: Name,
    input: TaskInputs[Name],
  ): Promise<TaskResults[Name] | Failure> {
    return this.#admit(async () => {
      this.options.signal?.throwIfAborted();
      this.#ended.signal.throwIfAborted();
      const piscina = await this.#start();
      this.#ended.signal.throwIfAborted();

      const task = new AbortController();
      const timer = setTimeout(() => {
        task.abort();
      }, this.options.timeoutSeconds * 1000);
      this.#running.add(task);
      let reply: Reply<TaskResults[Name]>;
      try {
        reply = (await piscina.run({ name, input }, { signal: task.signal })) as typeof reply;
      } catch (error) {
        this.#ended.signal.throwIfAborted();
        return this.#failureFrom(error, task);
      } finally {
        clearTimeout(timer);
        this.#running.delete(task);
      }
      if ("value" in reply) return reply.value;
      this.#end(Object.assign(new Error(reply.systemError.message), reply.systemError));
      throw this.#ended.signal.reason;
    });
  }

  /** Stops every task. Once this returns, no worker writes any more. */
  async close(): Promise<void> {
    this.#ended.abort(new CannotRunError("The run has ended."));
    await (this.#closing ??= this.#piscina?.then((piscina) => piscina.destroy()));
  }
}
