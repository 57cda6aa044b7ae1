import type { PfdPanel } from "../../../schemas/curves.js";
import type { GroupResult, NetworkResult } from "../../../schemas/result.js";
import { FINDINGS, OUTCOMES } from "../../../schemas/vocabulary.js";
import { compareIds, counted } from "../../support/text.js";
import { longitude } from "../numbers.js";
import { sensitivityWords } from "../wording.js";
import { parameterSection, problemSection } from "./basis-section.js";
import {
  NONE,
  note,
  paragraph,
  prose,
  strong,
  type Block,
  type Box,
  type Publication,
  type Text,
} from "./document.js";
import { Figures } from "./figures.js";
import { FINDING_ITEMS, findingText, groupSection, TURNS } from "./group-section.js";

const NOT_THE_BUREAU = "This is not a finding of the Radiocommunication Bureau";

const NOTE_1 =
  "Whatever the finding, the duty remains not to cause unacceptable interference to terrestrial " +
  "services, nor to claim protection from them (Resolution 169, resolves 1.2.4; Note 1 of the Recommendation).";

interface Placed {
  readonly group: GroupResult;
  readonly anchor: string;
}

const section = (text: string): Block => ({ kind: "heading", level: 1, text });
const isTurned = ({ emissions }: Pick<GroupResult, "emissions">): boolean =>
  emissions.some((one) => sensitivityWords(one) !== null);

function cover({ network }: NetworkResult): Block[] {
  const { sat_name, adm, long_nom, ntc_id, wic_no } = network;
  const circular: Box[] =
    wic_no === "" ? [] : [{ label: "BR IFIC number, as filed", value: wic_no }];
  const rows: Box[][] = [
    [
      {
        item: "A1a",
        label: "Satellite network",
        value: [strong(sat_name || "not filed")],
        span: 2,
      },
      { item: "A1f1", label: "Responsible administration", value: adm || "not filed" },
    ],
    [
      { item: "BR6a", label: "Identification number", value: ntc_id || "not filed" },
      {
        item: "A4a1",
        label: "Nominal longitude",
        value: long_nom === null ? "not filed" : longitude(long_nom),
        span: 2 - circular.length,
      },
      ...circular,
    ],
    [
      { label: "Provision", value: "Resolution 169, resolves 1.2.5" },
      { label: "Method", value: "Recommendation ITU-R S.2158-0, Annex", span: 2 },
    ],
  ];
  return [
    { kind: "boxes", columns: 3, rows },
    note([
      strong(`${NOT_THE_BUREAU}. `),
      {
        text: "It applies the Recommendation's method to the filed data.",
      },
    ]),
  ];
}

/** What a reader must know before relying on the findings. */
function cautions({ groups, non_default_parameters: changed, problems }: NetworkResult): Block[] {
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const isAssumed = groups.some(({ note_2 }) => note_2 === "assumed");
  const hasSensitivity = groups.some(({ emissions }) =>
    emissions.some((one) => one.sensitivity !== undefined),
  );
  const turned = groups.some(isTurned)
    ? `${TURNS} marks emissions whose outcome another reading of the Recommendation would turn.`
    : "No outcome turns under another reading of gasPath, s580, antennaEfficiency or passRule.";
  return [
    changed.length > 0 &&
      `These parameters differ from the defaults: ${changed.join(", ")} (section 4).`,
    isAssumed &&
      "One emission per reference bandwidth (Note 2) is assumed where it is not confirmed.",
    errors > 0 && `The filing has ${counted(errors, "error")} (section 5).`,
    hasSensitivity && turned,
  ].flatMap((text) => (text === false ? [] : note(text)));
}

function summary(result: NetworkResult, placed: readonly Placed[], figures: Figures): Block[] {
  const { groups, derived_groups } = result;
  const tally = FINDINGS.map(
    (finding) =>
      `${groups.filter((group) => group.finding === finding).length} ${FINDING_ITEMS[finding].words}`,
  );
  const split =
    derived_groups.length === 0
      ? ""
      : ` ${counted(derived_groups.length, "derived group")} of passing emissions.`;
  const rows = placed.map(({ group, anchor }): Text[] => [
    group.beam_name || NONE,
    [{ text: group.grp_id || NONE, link: anchor }],
    figures.limitsOf(group),
    ...OUTCOMES.map((outcome) => {
      const emissions = group.emissions.filter((one) => one.outcome === outcome);
      return `${emissions.length}${isTurned({ emissions }) ? ` ${TURNS}` : ""}`;
    }),
    findingText(group.finding),
    FINDING_ITEMS[group.finding].reference || NONE,
    group.derived_grp_id === null ? NONE : [{ text: group.derived_grp_id, link: `${anchor}-p` }],
  ]);
  return [
    section("1  Summary of findings"),
    paragraph(`${counted(groups.length, "group")} in scope: ${tally.join(", ")}.${split}`),
    ...cautions(result),
    note(NOTE_1),
    {
      kind: "table",
      columns: [
        { title: "B1a\nBeam", weight: 9 },
        { title: "BR7a\nGroup id.", weight: 12 },
        { title: "Limits", weight: 11.5 },
        { title: "Emissions\npass", weight: 10, align: "center" },
        { title: "Emissions\nfail", weight: 10, align: "center" },
        { title: "Not\nexamined", weight: 10, align: "center" },
        { title: "13A\nFinding", weight: 16 },
        { title: "13B1", weight: 9 },
        { title: "Derived\ngroup", weight: 13.5 },
      ],
      rows,
    },
  ];
}

function groupsByBeam(result: NetworkResult, placed: readonly Placed[], figures: Figures): Block[] {
  return placed.flatMap(({ group, anchor }, i) => {
    const headings = i === 0 ? [section("2  Groups and their emissions")] : [];
    if (group.beam_name !== (placed[i - 1]?.group.beam_name ?? "")) {
      headings.push({ kind: "heading", level: 2, text: `B1a Beam ${group.beam_name}` });
    }
    const plots = figures.plotsOf(group, anchor);
    return groupSection(
      group,
      { anchor, headings, limits: figures.limitsOf(group), plots },
      result,
    );
  });
}

/** The publication of one network, in the manner of the BR IFIC. */
export function compose(
  result: NetworkResult,
  panels: ReadonlyMap<string, readonly PfdPanel[]>,
): Publication {
  const { sat_name, adm, ntc_id } = result.network;
  const placed = result.groups
    .map((group, i) => ({ group, anchor: `group-${i + 1}` }))
    .sort((a, b) => compareIds(a.group.beam_name, b.group.beam_name));
  const figures = new Figures(
    result,
    placed.map(({ group }) => group),
  );
  const limitsOpening = [
    section("3  The highest power that meets the limits"),
    note(
      prose(
        "P_j is the highest power in the reference bandwidth BW that meets the limits at every arrival angle, with the antenna at its minimum elevation.",
      ),
    ),
  ];

  return {
    title: "Examination of aeronautical earth stations in motion",
    subtitle:
      "Conformity with the pfd limits of Resolution 169, Annex 3, Part II, in 27.5–29.5 GHz",
    name: sat_name || ntc_id,
    runningHead: [
      { item: "A1a", label: "Sat. network", value: sat_name || NONE },
      { item: "A1f1", label: "Notif. adm.", value: adm || NONE },
      { item: "BR6a", label: "Id. no.", value: ntc_id || NONE },
    ],
    footer: `Prepared with aesim ${result.product_version}. ${NOT_THE_BUREAU}.`,
    blocks: [
      ...cover(result),
      ...summary(result, placed, figures),
      ...groupsByBeam(result, placed, figures),
      ...figures.limitSection(panels, limitsOpening),
      ...parameterSection(result, section("4  Parameters, readings and input")),
      ...problemSection(result, section("5  Problems in the filing")),
    ],
  };
}
