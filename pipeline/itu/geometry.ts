import type { ServiceArea } from "../../schemas/filing.js";

export const RAD_PER_DEG = Math.PI / 180;
const GEOSTATIONARY_RADIUS_KM = 42_164;

export interface GroundPath {
  /** γ: the angle of the path below the aircraft's horizontal. */
  readonly gammaDeg: number;
  /** D: the length of the path. */
  readonly distanceKm: number;
}

/** S.2158-0 Annex § 3.3 ii) b) and c): the straight path that arrives at the ground at angle δ. */
export function groundPath(
  altitudeKm: number,
  deltaDeg: number,
  earthRadiusKm: number,
): GroundPath {
  const orbitKm = earthRadiusKm + altitudeKm;
  const deltaRad = deltaDeg * RAD_PER_DEG;
  const gammaRad = Math.acos((earthRadiusKm * Math.cos(deltaRad)) / orbitKm); // eq. (1)

  // Eq. (2) in its half-angle form. The printed form loses most of its digits near the ground.
  const halfSine = Math.sin((gammaRad - deltaRad) / 2);
  const distanceKm = Math.sqrt(altitudeKm ** 2 + 4 * earthRadiusKm * orbitKm * halfSine ** 2);

  return { gammaDeg: Math.min(gammaRad / RAD_PER_DEG, 90), distanceKm };
}

/** Eq. (1) solved for δ. Null if a path at this γ passes over the horizon. */
export function arrivalAngleDeg(
  altitudeKm: number,
  gammaDeg: number,
  earthRadiusKm: number,
): number | null {
  const cosDelta =
    ((earthRadiusKm + altitudeKm) / earthRadiusKm) * Math.cos(gammaDeg * RAD_PER_DEG);
  return cosDelta > 1 ? null : Math.acos(cosDelta) / RAD_PER_DEG;
}

/** 10 log(4π D²), with D in metres. */
export function spreadingLossDb(distanceKm: number): number {
  return 10 * Math.log10(4 * Math.PI * (1000 * distanceKm) ** 2);
}

/** The lowest elevation of a geostationary satellite from the ground of an area. */
export function lowestElevationDeg(
  satelliteLonDeg: number,
  area: ServiceArea,
  earthRadiusKm: number,
): number {
  const cos = (deg: number): number => Math.cos(deg * RAD_PER_DEG);
  const eastOfEdgeDeg = (lonDeg: number): number => (lonDeg - area.srv_lon_min + 720) % 360;
  const spanDeg = area.srv_lon_max - area.srv_lon_min;
  const widthDeg = spanDeg < 0 ? spanDeg + 360 : spanDeg;

  // Elevation falls with the arc ψ to the sub-satellite point, and cos ψ = cos(lat) cos(Δlon).
  const holdsFarSide = eastOfEdgeDeg(satelliteLonDeg + 180) <= widthDeg;
  const cosLon = holdsFarSide
    ? -1
    : Math.min(cos(area.srv_lon_min - satelliteLonDeg), cos(area.srv_lon_max - satelliteLonDeg));
  const nearestToEquatorDeg = Math.min(Math.max(0, area.srv_lat_min), area.srv_lat_max);
  const cosArc = Math.min(
    ...[area.srv_lat_min, area.srv_lat_max, nearestToEquatorDeg].map((lat) => cos(lat) * cosLon),
  );

  const sinArc = Math.sqrt(1 - cosArc ** 2);
  return Math.atan2(cosArc - earthRadiusKm / GEOSTATIONARY_RADIUS_KM, sinArc) / RAD_PER_DEG;
}
