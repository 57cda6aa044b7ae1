/** The download is unzipped here. Wine's cmd.exe expands a value twice, so it cannot take a % or a ! in it. */
export const UNZIPPED_IN = "R&D (卫星) tools";

/** Runs Wine in this prefix, which is its own copy of Windows, with no screen and no chatter. */
export const wineEnvironment = (prefix) => ({
  ...process.env,
  WINEPREFIX: prefix,
  WINEARCH: "win64",
  WINEDEBUG: "-all",
  WINEDLLOVERRIDES: "mscoree,mshtml=;winemenubuilder.exe=d",
  LC_ALL: "C.UTF-8",
  DISPLAY: undefined,
});
