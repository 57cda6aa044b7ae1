import type {
  EmissionResult,
  GroupResult,
  NetworkResult,
  StationResult,
} from "../../schemas/result.js";
import { derivedOrigin } from "../support/identity.js";
import { derivedGroupOf, type DerivedGroup } from "./derived.js";
import { attributesOf, element, escaped, type Attributes } from "./markup.js";
import { fixed } from "./numbers.js";

// Each function gives whole lines, indented for their depth in the document.

const line = (depth: number, markup: string): string => `${"  ".repeat(depth)}${markup}\n`;

/** An element around `lines`, or an empty one. */
function nest(depth: number, name: string, attributes: Attributes, lines = ""): string {
  const tag = name + attributesOf(attributes);
  return lines === ""
    ? line(depth, `<${tag}/>`)
    : line(depth, `<${tag}>`) + lines + line(depth, `</${name}>`);
}

const each = <Item>(items: readonly Item[], linesOf: (item: Item) => string): string =>
  items.map(linesOf).join("");

const DECLARATION = `<?xml version="1.0" encoding="UTF-8"?>\n`;

/** An element for each field that has a value, as the nested form writes them. */
function fields(values: Attributes): string[] {
  const elements: string[] = [];
  for (const name in values) {
    const value = values[name] ?? "";
    if (value !== "") elements.push(`<${name}>${escaped(String(value))}</${name}>`);
  }
  return elements;
}

const fieldLines = (depth: number, values: Attributes): string =>
  each(fields(values), (field) => line(depth, field));

const record = (name: string, values: Attributes): string =>
  line(3, element(name, {}, fields(values).join("")));

const stationFields = (station: StationResult): Attributes => ({
  ...station,
  stn_cls: station.stn_cls.join(" "),
});

function derivedElement({ id, parent, singleEmission, emissions }: DerivedGroup): string {
  const { beam_name, bdwdth, service_area, aesim_elev_min } = parent;
  const lines =
    fieldLines(3, {
      grp_id: id,
      beam_name,
      emi_rcp: "R",
      bdwdth,
      single_emission: singleEmission,
      aesim_elev_min,
      ...service_area,
    }) +
    each(parent.freq_mhz, (freq_mhz) => record("assgn", { freq_mhz })) +
    each(parent.stations, (station) =>
      record("e_as_stn", stationFields({ ...station, examined_as: null })),
    ) +
    each(emissions, ({ seq_no, design_emi, pwr_ds_min, pwr_ds_max }) =>
      record("emiss", { seq_no, design_emi, pwr_ds_min, pwr_ds_max }),
    );
  return nest(2, "grp", {}, lines);
}

/** The derived groups as a filing in the nested form, which can be examined again. */
export function derivedXml(result: NetworkResult): string {
  const notice = fieldLines(2, {
    ...result.network,
    origin: derivedOrigin(result.source, result.network),
    ntc_type: result.network.ntc_type ?? "G",
    // A derived group is a new one, and modifies nothing.
    tgt_ntc_id: undefined,
  });
  const derived = result.groups.flatMap((group) => derivedGroupOf(group) ?? []);
  const groups = each(derived, derivedElement);
  return DECLARATION + nest(0, "filings", {}, nest(1, "notice", {}, notice + groups));
}

function emissionElement(emission: EmissionResult): string {
  const { allowed_density_dbw_hz: schedule, advice, sensitivity = [], ...values } = emission;
  const lines =
    fieldLines(3, { allowed_density_dbw_hz: schedule?.join(" ") }) +
    (advice === null ? "" : nest(3, "advice", advice)) +
    each(sensitivity, (other) => nest(3, "sensitivity", other));
  return nest(2, "emiss", values, lines);
}

function groupElement(group: GroupResult): string {
  const { freq_mhz, service_area, stations, binding_stations, emissions, ...values } = group;
  const attributes = { ...values, ...service_area, binding_stations: binding_stations.join(" ") };
  const lines =
    each(freq_mhz, (mhz) => nest(2, "assgn", { freq_mhz: mhz })) +
    each(stations, (one) => nest(2, "e_as_stn", stationFields(one))) +
    each(emissions, emissionElement);
  return nest(1, "grp", attributes, lines);
}

/** The content of result.json under the same names, with Table 7 as in limits.csv. */
export function resultXml(result: NetworkResult): string {
  const { format_version, product, product_version, source } = result;
  // The warnings of the tables are among the problems.
  const given = Object.entries(result.parameters).filter(([name]) => !/Warnings?$/.test(name));
  const parameters = each(given, ([name, value]) =>
    nest(2, "parameter", {
      name,
      value: typeof value === "string" ? value : JSON.stringify(value),
      is_default: !result.non_default_parameters.includes(name),
    }),
  );
  const tables = each(result.tables, ({ rows, ...table }) => {
    const lines = each(rows, ({ altitude_km, ref_bandwidth_mhz, pj_dbw, delta_deg }) =>
      nest(2, "row", { altitude_km, ref_bandwidth_mhz, pj_dbw: fixed(pj_dbw, 3), delta_deg }),
    );
    return nest(1, "table7", table, lines);
  });
  const lines =
    nest(1, "parameters", {}, parameters) +
    each(result.inputs, (input) => nest(1, "input", input)) +
    nest(1, "network", result.network) +
    each(result.groups, groupElement) +
    each(result.derived_groups, (one) =>
      nest(1, "derived_grp", { ...one, seq_nos: one.seq_nos.join(" ") }),
    ) +
    tables +
    each(result.problems, (problem) => nest(1, "problem", { ...problem, grp_ids: undefined }));
  const root = { format_version, product, product_version, source };
  return DECLARATION + nest(0, "examination", root, lines);
}
