/**
 * Why the command does not run on this Node, if it does not. These are the lowest versions that
 * every dependency supports, those of the build included. "engines" in package.json says the same.
 */
export function unsupportedNode(): string | undefined {
  const version = process.versions.node;
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))
    return undefined;
  return `Node ${version} is too old: install Node 20.19 or a later 20, or 22.12 or later.`;
}
