import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, readlinkSync, rmSync, statSync, utimesSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CannotRunError, errorCodeOf } from "../support/errors.js";
import { makeFolder, readIfThere, writeWhole } from "./safe-files.js";

// Each run that wants the folder first writes a claim of its own, and then looks for another's.
// Of two runs at least one sees the other, and no run ever has to remove a claim that is alive.

interface Claim {
  readonly pid: number;
  readonly host: string;
  /** Containers on one host have separate process ids. */
  readonly pidNamespace: string;
  /** Tells the process from a later one with the same id. Empty where there is no /proc. */
  readonly birth: string;
  readonly since: string;
}

const HEARTBEAT_MS = 10_000;
/** A holder that cannot be told from another process counts as dead once this silent. */
const SILENCE_MS = 120_000;
const ATTEMPTS = 6;

function pidNamespace(): string {
  try {
    return readlinkSync("/proc/self/ns/pid");
  } catch {
    return "";
  }
}

/** The boot and the tick at which a process started, or "dead" if it only waits to be reaped. */
function birthOf(pid: number): string {
  const stat = readIfThere(`/proc/${pid}/stat`)?.toString();
  if (stat === undefined) return "";
  const [state = "", ...fields] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  const boot = readIfThere("/proc/sys/kernel/random/boot_id")?.toString().trim() ?? "";
  return "ZX".includes(state) ? "dead" : `${boot}:${fields[18] ?? ""}`;
}

function isAlive(claim: Claim, path: string): boolean {
  const isHeard = Date.now() - statSync(path).mtimeMs < SILENCE_MS;
  if (claim.host !== hostname() || claim.pidNamespace !== pidNamespace()) return isHeard;
  try {
    process.kill(claim.pid, 0);
  } catch (error) {
    if (errorCodeOf(error) !== "EPERM") return false;
  }
  // With no /proc, as on Windows, the process of that id may be a later one.
  const birth = birthOf(claim.pid);
  return birth === "" || claim.birth === "" ? isHeard && birth !== "dead" : birth === claim.birth;
}

function liveClaimIn(path: string): Claim | undefined {
  try {
    const claim = JSON.parse(readIfThere(path)?.toString() ?? "") as Claim;
    if (Number.isInteger(claim.pid) && isAlive(claim, path)) return claim;
  } catch {
    // A claim is written whole, so one that cannot be read is damage and holds nothing.
  }
  rmSync(path, { force: true, recursive: true });
  return undefined;
}

export interface Lock {
  /** @throws CannotRunError if this run was silent for so long, as in sleep, that it lost the lock. */
  check(): void;
  release(): void;
}

/**
 * Takes the lock of an output folder.
 * @throws CannotRunError naming the process that holds it.
 */
export async function takeLock(locksFolder: string, outName: string): Promise<Lock> {
  makeFolder(locksFolder);
  const name = `${randomUUID()}.json`;
  const path = join(locksFolder, name);
  const own: Claim = {
    pid: process.pid,
    host: hostname(),
    pidNamespace: pidNamespace(),
    birth: birthOf(process.pid),
    since: new Date().toISOString(),
  };

  for (let attempt = 1; ; attempt++) {
    writeWhole(path, JSON.stringify(own));
    const [holder] = readdirSync(locksFolder)
      .filter((other) => other !== name && other.endsWith(".json"))
      .flatMap((other) => liveClaimIn(join(locksFolder, other)) ?? []);
    if (holder === undefined) break;
    rmSync(path);
    if (attempt === ATTEMPTS) {
      throw new CannotRunError(
        `${outName} is locked by another run: process ${holder.pid} on ${holder.host}, since ${holder.since}. ` +
          `Wait for it to end, or give another --out. The lock is in ${locksFolder}, and lapses two minutes after its run has died.`,
        { field: "out" },
      );
    }
    // The other may be a run that started at the same moment, or one that has just been killed.
    await sleep(10 + Math.random() * 40);
  }

  const heartbeat = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // A share that is away for a moment. If it stays away, the run fails on its next write.
    }
  }, HEARTBEAT_MS).unref();
  return {
    check() {
      if (!existsSync(path))
        throw new CannotRunError(
          `Another run took the lock of ${outName} while this one was paused. Run again.`,
          { field: "out" },
        );
    },
    release() {
      clearInterval(heartbeat);
      rmSync(path, { force: true });
    },
  };
}
