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
    ...(notice.tgt_ntc_id && { tgt_ntc_id: notice.tgt_ntc_id }),
  };
}

/** Whether a user means this source. Results write a/e.csv, which PowerShell completes as .\a\e.csv. */
export const namesSource = (typed: string, source: string): boolean =>
  typed === source || typed.replaceAll("\\", "/").replace(/^\.\/(?=.)|(?<=.)\/$/g, "") === source;

/** The confirmations that speak of this notice or one of its groups. */
export function confirmationsFor(
  confirmed: readonly Confirmation[],
  source: string,
  ntcId: string,
): Confirmation[] {
  return confirmed.filter(
    (one) => one.ntc_id === ntcId && namesSource(one.source ?? source, source),
  );
}

/** What keeps equal ids from different sources apart when derived groups are read again. */
export function derivedOrigin(source: string, { origin }: Network): string {
  return origin === "" ? source : `${source} < ${origin}`;
}

/** The number of a notice's circular. Null for a draft, or for text that is no number. */
export function circularOf({ wic_no }: Pick<Network, "wic_no">): number | null {
  return /^\d+(\.0*)?$/.test(wic_no) ? Number(wic_no) : null;
}

/** The ITU's tables have 0 in tgt_ntc_id and tgt_grp_id where nothing is modified. */
export const namesTarget = (id: string | undefined): id is string =>
  id !== undefined && !/^0*(\.0+)?$/.test(id);

export const isModification = ({ ntc_id, tgt_ntc_id }: Network): boolean =>
  namesTarget(tgt_ntc_id) && tgt_ntc_id !== ntc_id;

/** Names one record of a notice: the notice as one source has it. */
export const recordKey = (source: string, { origin, ntc_id }: Network): string =>
  `${source}\0${origin}\0${ntc_id}`;

export const groupKey = (noticeOrRecordKey: string, grpId: string): string =>
  `${noticeOrRecordKey}\0${grpId}`;

/** A name without its case and spacing. */
export const folded = (name: string): string =>
  name.normalize("NFKC").toUpperCase().replace(/\s/g, "");

/**
 * Names a notice wherever it is. In a circular a nine-digit id is the Bureau's own, and is enough.
 * Any other may be one that several operators have chosen.
 */
export function identityOf(network: Network): string {
  const { ntc_id, origin, sat_name, adm } = network;
  const isBureaus = /^\d{9}$/.test(ntc_id) && circularOf(network) !== null;
  return JSON.stringify([ntc_id, origin, ...(isBureaus ? [] : [folded(sat_name), folded(adm)])]);
}

/** Names a notice in any circular. A draft is a notice of its own in each source. */
export const noticeKey = (source: string, network: Network): string =>
  (circularOf(network) === null ? source : "") + identityOf(network);

/** The key of the notice that a modification names. Undefined for a draft, and for any other notice. */
export function targetKey(network: Network): string | undefined {
  return isModification(network) && circularOf(network) !== null
    ? identityOf({ ...network, ntc_id: network.tgt_ntc_id ?? "" })
    : undefined;
}

export const modifies = (modification: Network, target: Network): boolean =>
  modification.tgt_ntc_id === target.ntc_id;
