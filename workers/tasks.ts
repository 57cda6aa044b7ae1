// Piscina's entry point: load a source, examine and render a network, or check a source.
export { runTask as default } from "../pipeline/run/tasks.js";
