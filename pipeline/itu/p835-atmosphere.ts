export interface Air {
  readonly temperatureK: number;
  readonly dryPressureHpa: number;
  readonly vapourPressureHpa: number;
}

const GEOPOTENTIAL_RADIUS_KM = 6356.766;
const TROPOPAUSE_KM = 11;
const HIGHEST_KM = 20;
const HYDROSTATIC_K_PER_KM = 34.1632;
/** Water vapour never falls below this share of the total pressure. */
const LEAST_MIXING_RATIO = 2e-6;

/** Rec. ITU-R P.835: the mean annual global reference atmosphere, in its two lowest layers. */
export function referenceAir(heightKm: number): Air {
  if (!(heightKm >= 0 && heightKm <= HIGHEST_KM))
    throw new RangeError(`The atmosphere is modelled from 0 to 20 km, not at ${heightKm} km`);
  const geopotentialKm = (GEOPOTENTIAL_RADIUS_KM * heightKm) / (GEOPOTENTIAL_RADIUS_KM + heightKm);
  const inTroposphere = geopotentialKm <= TROPOPAUSE_KM;

  const temperatureK = inTroposphere ? 288.15 - 6.5 * geopotentialKm : 216.65;
  const pressureHpa = inTroposphere
    ? 1013.25 * (288.15 / temperatureK) ** (-HYDROSTATIC_K_PER_KM / 6.5)
    : 226.3226 * Math.exp((-HYDROSTATIC_K_PER_KM * (geopotentialKm - TROPOPAUSE_KM)) / 216.65);

  const vapourGPerM3 = 7.5 * Math.exp(-heightKm / 2);
  const vapourPressureHpa = Math.max(
    (vapourGPerM3 * temperatureK) / 216.7,
    LEAST_MIXING_RATIO * pressureHpa,
  );
  return { temperatureK, dryPressureHpa: pressureHpa - vapourPressureHpa, vapourPressureHpa };
}

/** The radio refractive index n, as Rec. ITU-R P.453 gives it. */
export function refractiveIndex(air: Air): number {
  const { temperatureK: t, dryPressureHpa: p, vapourPressureHpa: e } = air;
  return 1 + 1e-6 * ((77.6 * p) / t + (72 * e) / t + (3.75e5 * e) / (t * t));
}
