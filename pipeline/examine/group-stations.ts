import type { Station } from "../../schemas/filing.js";
import type { StationResult } from "../../schemas/result.js";
import { hasExaminedClass } from "../itu/rules.js";
import { isSameStation } from "../support/identity.js";
import { Memo } from "../support/memo.js";
import type { AntennaRemark, KnownAntenna } from "./limits/antenna.js";
import type { GroupLimits, Table7 } from "./limits/table7.js";

/** The stations of a group, with the antennas of those that are aircraft. */
export class GroupStations {
  readonly stations: StationResult[];
  /** Each names its station by index. */
  readonly faults: (AntennaRemark & { station: number })[] = [];
  /** Likewise, what bars nothing. */
  readonly doubts: (AntennaRemark & { station: number })[] = [];
  readonly #antennas = new Map<number, KnownAntenna>();
  readonly #limits = new Memo<number, GroupLimits>();

  /** @param isBarred The loader has barred the group, and has named what is absent from it. */
  constructor(
    private readonly filed: readonly Station[],
    private readonly isBarred: boolean,
    private readonly table7: Table7,
  ) {
    this.stations = filed.map((station, index) => {
      const { stn_name, stn_cls, gain, pattern, apl_name, coefa, coefb, coefc, coefd, phi1 } =
        station;
      const isStated = gain !== null && (apl_name ?? pattern) !== "";
      if (hasExaminedClass(stn_cls, table7.parameters.rules) && (isStated || !isBarred)) {
        const antenna = table7.antenna(station);
        if (!("curve" in antenna)) this.faults.push({ ...antenna, station: index });
        else this.#antennas.set(index, antenna);
        if ("curve" in antenna && antenna.doubt)
          this.doubts.push({ ...antenna.doubt, station: index });
      }
      const examined_as = this.#antennas.get(index)?.name ?? null;
      return {
        stn_name,
        stn_cls,
        gain,
        pattern,
        apl_name,
        coefa,
        coefb,
        coefc,
        coefd,
        phi1,
        attch_e: station.attch_e,
        examined_as,
      };
    });
  }

  /** Whether these would make the same fleet. */
  isOf(stations: readonly Station[], isBarred: boolean, table7: Table7): boolean {
    return (
      isBarred === this.isBarred &&
      table7 === this.table7 &&
      stations.length === this.filed.length &&
      stations.every((one, i) => this.filed[i] !== undefined && isSameStation(this.filed[i], one))
    );
  }

  /** Table 7, in which each row is bound to a station by its index. */
  limits(frequencyGhz: number): GroupLimits {
    return this.#limits.get(frequencyGhz, () => {
      const { table, binding } = this.table7.limits(frequencyGhz, [...this.#antennas.values()]);
      const indexes = [...this.#antennas.keys()];
      return { table, binding: binding.map((antenna) => indexes[antenna] ?? -1) };
    });
  }
}
