/**
 * Why this Node cannot run aesim, if it cannot. The PDF's libraries load ES modules with
 * `require`, which came with 20.19 and 22.12. "engines" in package.json says the same.
 */
export function unsupportedNode(version = process.versions.node): string | undefined {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))
    return undefined;
  return `Node ${version} is too old: install Node 20.19 or a later 20, or 22.12 or later.`;
}
