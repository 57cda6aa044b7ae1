// Preloaded into a measured process, to report its peak resident memory on descriptor 3.
const { readFileSync, writeSync } = require("node:fs");

// On Linux, maxRSS starts at the size of the parent, which is large once it has made the inputs.
const peakKib = () =>
  process.platform === "linux"
    ? /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]
    : process.resourceUsage().maxRSS;

if (require("node:worker_threads").isMainThread)
  process.on("exit", () => writeSync(3, String(peakKib())));
