import type { Confirmation, Network } from "../../schemas/filing.js";

/** What identifies a notice, without its groups. */
export function networkOf(notice: Network): Network {
  const { ntc_id, origin, sat_name, adm, long_nom, wic_no, ntc_type, ntf_rsn, wic_part } = notice;
  return {
    ntc_id,
    origin,
    sat_name,
    adm,
    long_nom,
    wic_no,
    ...(ntc_type && { ntc_type }),
    ...(ntf_rsn && { ntf_rsn }),
    ...(wic_part && { wic_part }),
  };
}

/** The confirmations that speak of this notice or one of its groups. */
export function confirmationsFor(
  confirmed: readonly Confirmation[],
  source: string,
  ntcId: string,
): Confirmation[] {
  return confirmed.filter((one) => one.ntc_id === ntcId && (one.source ?? source) === source);
}

/** What keeps equal ids from different sources apart when derived groups are read again. */
export function derivedOrigin(source: string, { origin }: Network): string {
  return origin === "" ? source : `${source} < ${origin}`;
}
