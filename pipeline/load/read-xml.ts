import type { Remark } from "../../schemas/problem.js";
import { eachThrough } from "../support/lists.js";
import { headOf, type InputFile } from "./files/input-file.js";
import { damaged, notAFiling } from "./files/refusal.js";
import { checkSize, SIZE_LIMITS } from "./files/size-limits.js";
import { glimpse, textOf } from "./formats/encoding.js";
import { localName, withoutLateDeclaration } from "./formats/xml/stream.js";
import type { Draft } from "./layouts/draft.js";
import { readNestedXml } from "./layouts/nested-xml.js";
import { markupRefusal } from "./markup-workbook.js";
import type { TableReader } from "./table-reader.js";

function rootOf(start: string): string | undefined {
  const name = /<([\p{L}_][^\s/>]*)[\s/>]/u.exec(
    start.replace(/<\?[^]*?(\?>|$)|<!--[^]*?(-->|$)|<!DOCTYPE[^[>]*\[[^]*?(\]\s*>|$)/g, ""),
  )?.[1];
  return name && localName(name);
}

/** Reads nested XML or Access's export, whichever the root element says that it is. */
export async function readXml(
  file: InputFile,
  encoding: string | undefined,
  draft: Draft,
  reader: TableReader,
): Promise<void> {
  const head = await headOf(file);
  const start = glimpse(head, encoding);
  const root = rootOf(start);
  if (root === undefined)
    throw damaged("The XML", start.trim() === "" ? "it is empty" : "it has no element");

  const remarks: Remark[] = [];
  const pieces = eachThrough(textOf(file, head, encoding, remarks), (piece, i) =>
    i === 0 ? withoutLateDeclaration(piece) : piece,
  );

  // An export that embeds its schema wraps the two in <root>.
  const isAccessExport =
    root === "dataroot" ||
    (root === "root" && start.includes("urn:schemas-microsoft-com:officedata"));
  if (isAccessExport) {
    await reader.accessXml(pieces);
  } else if (
    root === "filings" ||
    (root !== "examination" && /<(\w+:)?(emiss|e_as_stn)[\s>]/i.test(start)) ||
    (root === "notice" && /<(\w+:)?grp\b/i.test(start))
  ) {
    checkSize("The XML", file.sizeBytes, SIZE_LIMITS.nestedXmlBytes);
    await readNestedXml(pieces, draft);
  } else if (root === "workbook") {
    throw await markupRefusal(file, start);
  } else {
    throw notAFiling(`its root element is <${root.slice(0, 60)}>, not <filings> or <dataroot>`);
  }
  draft.remarks.unshift(...remarks);
}
