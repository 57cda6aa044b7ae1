import type { GroundPfd } from "../../../schemas/curves.js";
import type { FarLobeOf } from "../../../schemas/far-lobe.js";
import type { RecordStatus } from "../../../schemas/register.js";
import type { NetworkResult } from "../../../schemas/result.js";
import { keyOf } from "../../support/hash.js";
import { isModification } from "../../support/identity.js";
import { idWords } from "../../support/text.js";
import { longitude } from "../numbers.js";
import { ruleWords } from "../rule-words.js";
import { caseSection } from "./case-section.js";
import { casesOf } from "./cases.js";
import {
  NONE,
  note,
  reference,
  strong,
  type Block,
  type Box,
  type Publication,
} from "./document.js";
import { SUPERSEDED } from "./items.js";
import { limitSection } from "./limit-section.js";
import { parameterSection } from "./parameter-section.js";
import { problemSection } from "./problem-section.js";
import { summarySection } from "./summary-section.js";

const NOT_THE_BUREAU = "This is not a finding of the Radiocommunication Bureau";
const NOT_FILED = "not filed";

const GROUPS_NAMED = 12;

/** What of the record no longer holds. */
function supersededNote({ status, superseded_groups: ids }: RecordStatus): Block[] {
  const what =
    status === "superseded"
      ? "Other records have replaced, dropped or suppressed every group of this one."
      : ids &&
        `A modification has replaced or suppressed ${idWords("group", ids, GROUPS_NAMED)}, which the counts below include.`;
  const mark = status === "superseded" ? SUPERSEDED : { ...SUPERSEDED, text: "Partly superseded" };
  return what === undefined ? [] : [note([mark, { text: `  ${what}` }])];
}

function cover({ network, source }: NetworkResult, provision: string): Block[] {
  const { sat_name, adm, long_nom, ntc_id, ntc_type, wic_no, wic_part, ntf_rsn, tgt_ntc_id } =
    network;
  const ifFiled = (label: string, value = ""): Box[] => (value === "" ? [] : [{ label, value }]);
  const rows: Box[][] = [
    [
      {
        item: "A1a",
        label: "Satellite network",
        value: [strong(sat_name || NOT_FILED)],
        weight: 1.6,
      },
      { item: "A1f1", label: "Responsible administration", value: adm || NOT_FILED, weight: 1.1 },
      { item: "BR6a", label: "Identification number", value: ntc_id || NOT_FILED },
      ntc_type === "N"
        ? { label: "Orbit", value: "non-geostationary" }
        : {
            item: "A4a1",
            label: "Nominal longitude",
            value: long_nom === null ? NOT_FILED : longitude(long_nom),
          },
    ],
    [
      { label: "Source", value: source || NONE, weight: 1.7 },
      ...ifFiled("BR IFIC number, as filed", wic_no),
      ...ifFiled("Part of the BR IFIC, as filed", wic_part),
      ...ifFiled("Reason for the notice, as filed", ntf_rsn),
      ...ifFiled("Modifies notice", isModification(network) ? tgt_ntc_id : ""),
    ],
    [
      { label: "Provision", value: provision, weight: 2.7 },
      { label: "Method", value: "Recommendation ITU-R S.2158-0, Annex", weight: 2 },
    ],
  ];
  return [
    { kind: "boxes", rows },
    note([
      strong(`${NOT_THE_BUREAU}. `),
      { text: "It applies the Recommendation's method to the filed data." },
    ]),
  ];
}

/** The publication of one network, in the manner of the BR IFIC. */
export function compose(
  result: NetworkResult,
  groundPfd: ReadonlyMap<string, GroundPfd>,
  standing: RecordStatus = { status: "current" },
  farLobeOf: FarLobeOf = () => null,
): Publication {
  const { parameters } = result;
  const { sat_name, adm, ntc_id } = result.network;
  const words = ruleWords(parameters);
  const { cases, limits } = casesOf(result, farLobeOf, standing.superseded_groups);
  const fingerprint = keyOf(result.inputs, parameters);

  const sections = [
    { title: "Summary of findings", blocks: summarySection(result, cases) },
    { title: "Groups and their emissions", blocks: caseSection(cases, parameters) },
    {
      title: "The highest power that meets the limits",
      blocks: limitSection(limits, groundPfd, result),
    },
    { title: "Parameters, readings and input", blocks: parameterSection(result) },
    { title: "Problems in the filing", blocks: problemSection(result.problems) },
  ]
    .filter(({ blocks }) => blocks.length > 0)
    .map(({ title, blocks }, i) => ({
      text: `${i + 1}  ${title}`,
      anchor: `section-${i + 1}`,
      blocks,
    }));

  return {
    title: words.title,
    subtitle: words.subtitle,
    name: sat_name || ntc_id,
    origin: `Notice ${ntc_id}, examined by aesim ${result.product_version}. Fingerprint of the input and parameters: ${fingerprint}`,
    runningHead: [
      { item: "A1a", label: "Sat. network", value: sat_name || NONE, weight: 2.4 },
      { item: "A1f1", label: "Notif. adm.", value: adm || NONE },
      { item: "BR6a", label: "Id. no.", value: ntc_id || NONE, weight: 1.1 },
      ...(standing.status === "superseded"
        ? [{ label: "Status", value: [SUPERSEDED], weight: 1.1 }]
        : []),
    ],
    footer: `Prepared with aesim ${result.product_version}. ${NOT_THE_BUREAU}.`,
    blocks: [
      ...supersededNote(standing),
      ...cover(result, words.provision),
      { kind: "contents", entries: sections.map(({ text, anchor }) => reference(text, anchor)) },
      ...sections.flatMap(({ text, anchor, blocks }): Block[] => [
        { kind: "heading", level: 1, text, anchor },
        ...blocks,
      ]),
    ],
  };
}
