import { Memo } from "../support/memo.js";
import { asciiIn, Phrase, type Bytes } from "./bytes.js";
import { sixDecimals } from "./numbers.js";

// result.json is most of what a run writes, and JSON.stringify would be a third of a run's time.
// This writes the same text straight into bytes. A test holds the two equal.

const [QUOTE, COMMA, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = [0x22, 0x2c, 0x5b, 0x5d, 0x7b, 0x7d];
const NEEDS_ESCAPE = asciiIn(/["\\\p{Cc}]/u);
const NULL = new Phrase("null");

/** Lists inside a record that have a line for each of their own records. */
const BY_LINES = ["emissions", "rows"];
/** Values that many groups and emissions share, and that are therefore spelt out once. */
const SHARED = ["stations", "binding_stations", "allowed_density_dbw_hz"];
/** The terms of P_j have six decimals. δ is not among them: it may lie 1e-9° past a breakpoint. */
const ROUNDED = [
  "pj_dbw",
  "gamma_deg",
  "distance_km",
  "pfd_dbw_m2",
  "spreading_db",
  "fuselage_db",
  "gas_db",
  "gain_dbi",
];

/** How a key and its value are written. */
interface Member {
  readonly key: string;
  /** With the comma before it. */
  readonly label: Phrase;
  readonly isByLines: boolean;
  readonly isShared: boolean;
  readonly isRounded: boolean;
  /** The one that followed it last time. Records of one kind have their keys in one order. */
  next: Member | undefined;
  /** That which came first in the records under this key. */
  first: Member | undefined;
}

const asciiJson = (text: string): string =>
  JSON.stringify(text).replace(
    /[^\0-~]/g,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

const memberFor = (key: string, isFirst = true): Member => ({
  key,
  label: new Phrase(`${isFirst ? "" : ","}${asciiJson(key)}:`),
  isByLines: BY_LINES.includes(key),
  isShared: SHARED.includes(key),
  isRounded: ROUNDED.includes(key),
  next: undefined,
  first: undefined,
});

function writeJsonString(text: string, out: Bytes): void {
  out.byte(QUOTE);
  if (out.plain(text, NEEDS_ESCAPE)) out.byte(QUOTE);
  else out.text(JSON.stringify(text).slice(1));
}

const members = new Memo<string, Member>(1024);

/** Finds a member that was not the one expected, and expects it next time. */
function linked(outer: Member, before: Member | undefined, key: string): Member {
  const isFirst = before === undefined;
  const member = members.get(`${outer.key} ${String(isFirst)} ${key}`, () =>
    memberFor(key, isFirst),
  );
  if (isFirst) outer.first = member;
  else before.next = member;
  return member;
}

class JsonWriter {
  /** Where each shared value stands in the text. */
  readonly #spans = new Map<object, readonly [start: number, end: number]>();

  constructor(private readonly out: Bytes) {}

  #record(record: Record<string, unknown>, outer: Member): void {
    const { out } = this;
    let before: Member | undefined;
    out.byte(OPEN);
    // No closure may see `key`: V8 would then look each value up by name.
    for (const key in record) {
      const value = record[key];
      if (value === undefined) continue;
      let member: Member | undefined = before === undefined ? outer.first : before.next;
      if (member?.key !== key) member = linked(outer, before, key);
      out.phrase(member.label);
      this.value(value, member);
      before = member;
    }
    out.byte(CLOSE);
  }

  list(items: readonly unknown[], member: Member, lineStart: string): void {
    const { out } = this;
    out.byte(OPEN_LIST);
    for (let i = 0; i < items.length; i++) {
      if (i > 0) out.byte(COMMA);
      if (lineStart !== "") out.text(lineStart);
      this.value(items[i], member);
    }
    out.byte(CLOSE_LIST);
  }

  value(value: unknown, member: Member): void {
    const { out } = this;
    if (typeof value === "number") out.number(member.isRounded ? sixDecimals(value) : value);
    else if (typeof value === "string") writeJsonString(value, out);
    else if (value === null) out.phrase(NULL);
    else if (typeof value !== "object") out.text(String(value === true));
    else if (!Array.isArray(value)) this.#record(value as Record<string, unknown>, member);
    else {
      const span = member.isShared ? this.#spans.get(value) : undefined;
      const start = out.length;
      if (span === undefined) this.list(value, member, member.isByLines ? "\n      " : "");
      else out.repeat(span[0], span[1]);
      if (member.isShared && span === undefined) this.#spans.set(value, [start, out.length]);
    }
  }
}

/** JSON with a line for each top-level value, and for each record of a top-level list. */
export function writeJsonByLines(document: object, out: Bytes): void {
  const writer = new JsonWriter(out);
  Object.entries(document).forEach(([key, value]: [string, unknown], i) => {
    out.text(`${i === 0 ? "{" : ","}\n  "${key}": `);
    if (Array.isArray(value) && typeof value[0] === "object")
      writer.list(value, members.get(key, memberFor), "\n    ");
    else out.text(JSON.stringify(value));
  });
  out.text("\n}\n");
}
