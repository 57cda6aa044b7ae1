import type { Parameters } from "../../schemas/parameters.js";
import type { InputFileRecord, NetworkResult } from "../../schemas/result.js";
import { FORMAT_VERSION } from "../../schemas/vocabulary.js";
import type { Examination } from "../examine/network.js";
import { differingKeys } from "../examine/parameters.js";
import { PRODUCT_VERSION } from "../support/product.js";

/** What run.json and result.json start with: by what, how and from what they were made. */
export type Provenance = Omit<NetworkResult, keyof Examination>;

export function provenanceOf(parameters: Parameters, inputs: InputFileRecord[]): Provenance {
  return {
    format_version: FORMAT_VERSION,
    product: "aesim",
    product_version: PRODUCT_VERSION,
    parameters,
    non_default_parameters: differingKeys(parameters),
    inputs,
  };
}
