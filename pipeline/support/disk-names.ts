import { isUtf8 } from "node:buffer";

// Outside Windows a name is bytes, and an old share or zip leaves some that are not UTF-8. Each
// such byte is held as a lone surrogate, which no true name has, so that a path stays a string.

const FIRST_ESCAPE = 0xdc00;
const ESCAPE = /([\udc80-\udcff])/gu;

const byteOf = (escape: string): number => escape.charCodeAt(0) - FIRST_ESCAPE;
const hasEscapes = (path: string): boolean =>
  process.platform !== "win32" && path.search(ESCAPE) >= 0;

/** A name or a path as the system gave it. */
export function pathFrom(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const slash = bytes.indexOf("/");
  if (slash >= 0)
    return `${pathFrom(bytes.subarray(0, slash))}/${pathFrom(bytes.subarray(slash + 1))}`;
  return String.fromCharCode(
    ...Array.from(bytes, (byte) => (byte < 0x80 ? byte : FIRST_ESCAPE + byte)),
  );
}

/** A path as the system must be given it. */
export function onDisk(path: string): string | Buffer {
  if (!hasEscapes(path)) return path;
  return Buffer.concat(
    path
      .split(ESCAPE)
      .map((part, i) => (i % 2 === 0 ? Buffer.from(part) : Buffer.of(byteOf(part)))),
  );
}

/** A name as results give it. Its encoding is not known, so é in Latin-1 is shown as %E9. */
export const shownName = (name: string): string =>
  name.replace(ESCAPE, (escape) => `%${byteOf(escape).toString(16).toUpperCase()}`);
