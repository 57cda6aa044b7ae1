/** With the Recommendation's antenna, the first passes at 4 km and the second nowhere. */
export const PASSES = { design_emi: "20M0G7W--", pwr_ds_min: -69.7, pwr_ds_max: -66 };
export const FAILS = { design_emi: "20M0G7W--", pwr_ds_min: -35.5, pwr_ds_max: -35 };
