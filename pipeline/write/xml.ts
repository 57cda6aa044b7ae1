import type {
  EmissionResult,
  GroupResult,
  NetworkResult,
  StationResult,
} from "../../schemas/result.js";
import { derivedOrigin } from "../support/identity.js";
import { derivedGroupOf, type DerivedGroup } from "./derived.js";
import { element, escaped, type Attributes } from "./markup.js";
import { fixed } from "./numbers.js";

/** An element as its lines. */
type Lines = string[];

function nest(name: string, attributes: Attributes, children: readonly Lines[] = []): Lines {
  const inner = children.flat().map((line) => `  ${line}`);
  if (inner.length === 0) return [element(name, attributes)];
  return [element(name, attributes).replace(/\/>$/, ">"), ...inner, `</${name}>`];
}

const documentOf = (root: Lines): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n${root.join("\n")}\n`;

/** An element for each field that has a value, as the nested form writes them. */
function fields(values: Attributes): Lines {
  return Object.entries(values).flatMap(([name, value]) =>
    value === null || value === undefined || value === ""
      ? []
      : element(name, {}, escaped(String(value))),
  );
}

const record = (name: string, values: Attributes): Lines => [
  element(name, {}, fields(values).join("")),
];

const stationFields = (station: StationResult): Attributes => ({
  ...station,
  stn_cls: station.stn_cls.join(" "),
});

function derivedElement({ id, parent, singleEmission, emissions }: DerivedGroup): Lines {
  const { beam_name, bdwdth, service_area, aesim_elev_min } = parent;
  return nest("grp", {}, [
    fields({
      grp_id: id,
      beam_name,
      emi_rcp: "R",
      bdwdth,
      single_emission: singleEmission,
      aesim_elev_min,
      ...service_area,
    }),
    ...parent.freq_mhz.map((freq_mhz) => record("assgn", { freq_mhz })),
    ...parent.stations.map((station) =>
      record("e_as_stn", stationFields({ ...station, examined_as: null })),
    ),
    ...emissions.map(({ seq_no, design_emi, pwr_ds_min, pwr_ds_max }) =>
      record("emiss", { seq_no, design_emi, pwr_ds_min, pwr_ds_max }),
    ),
  ]);
}

/** The derived groups as a filing in the nested form, which can be examined again. */
export function derivedXml(result: NetworkResult): string {
  const notice = fields({
    ...result.network,
    origin: derivedOrigin(result.source, result.network),
    ntc_type: result.network.ntc_type ?? "G",
  });
  const groups = result.groups.flatMap((group) => derivedGroupOf(group) ?? []).map(derivedElement);
  return documentOf(nest("filings", {}, [nest("notice", {}, [notice, ...groups])]));
}

function emissionElement(emission: EmissionResult): Lines {
  const { allowed_density_dbw_hz, advice, sensitivity = [], ...values } = emission;
  return nest("emiss", values, [
    fields({ allowed_density_dbw_hz: allowed_density_dbw_hz?.join(" ") }),
    advice === null ? [] : nest("advice", advice),
    ...sensitivity.map((other) => nest("sensitivity", other)),
  ]);
}

function groupElement(group: GroupResult): Lines {
  const { freq_mhz, service_area, stations, binding_stations, emissions, ...values } = group;
  return nest("grp", { ...values, ...service_area, binding_stations: binding_stations.join(" ") }, [
    ...freq_mhz.map((mhz) => nest("assgn", { freq_mhz: mhz })),
    ...stations.map((one) => nest("e_as_stn", stationFields(one))),
    ...emissions.map(emissionElement),
  ]);
}

/** The content of result.json under the same names, with Table 7 as in limits.csv. */
export function resultXml(result: NetworkResult): string {
  const { format_version, product, product_version, source } = result;
  const parameters = Object.entries(result.parameters).map(([name, value]) =>
    nest("parameter", {
      name,
      value: typeof value === "string" ? value : JSON.stringify(value),
      is_default: !result.non_default_parameters.includes(name),
    }),
  );
  const tables = result.tables.map(({ rows, ...table }) =>
    nest(
      "table7",
      table,
      rows.map(({ altitude_km, ref_bandwidth_mhz, pj_dbw, delta_deg }) =>
        nest("row", { altitude_km, ref_bandwidth_mhz, pj_dbw: fixed(pj_dbw, 3), delta_deg }),
      ),
    ),
  );
  return documentOf(
    nest("examination", { format_version, product, product_version, source }, [
      nest("parameters", {}, parameters),
      ...result.inputs.map((input) => nest("input", input)),
      nest("network", result.network),
      ...result.groups.map(groupElement),
      ...result.derived_groups.map((one) =>
        nest("derived_grp", { ...one, seq_nos: one.seq_nos.join(" ") }),
      ),
      ...tables,
      ...result.problems.map((problem) => nest("problem", { ...problem })),
    ]),
  );
}
