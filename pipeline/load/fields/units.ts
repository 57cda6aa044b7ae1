import type { Kind } from "./fields.js";

/** Turns a number into the unit that the field is filed in: value · 10^powerOfTen + offset. */
export interface Unit {
  readonly powerOfTen: number;
  readonly offset: number;
}

export const AS_FILED: Unit = { powerOfTen: 0, offset: 0 };

const scaled = (powerOfTen: number): Unit => ({ powerOfTen, offset: 0 });
const hertz = (powerOfTen: number): [string, Unit][] =>
  ["Hz", "kHz", "MHz", "GHz"].map((name, i) => [name, scaled(3 * i - powerOfTen)]);
const asFiled = (...names: string[]): [string, Unit][] => names.map((name) => [name, AS_FILED]);
const degrees = (...towards: string[]): [string, Unit][] =>
  asFiled(
    ...["deg", "°", "degree", "degrees"].flatMap((deg) => ["", ...towards].map((to) => deg + to)),
    ...towards,
  );

// A density per MHz or per 4 kHz is left out on purpose: for an emission narrower than that, it
// does not give the density per hertz.
const UNITS = {
  frequency: hertz(6),
  bandwidth: hertz(3),
  gain: asFiled("dBi", "dB"),
  density: [
    ...asFiled("dB(W/Hz)", "per Hz", "dBW per Hz"),
    ["dB(m/Hz)", { powerOfTen: 0, offset: -30 }],
  ],
  longitude: degrees("E", "east"),
  latitude: degrees("N", "north"),
  angle: degrees(),
  elevation: degrees(),
  coefficient: asFiled("dB", "dBi"),
} satisfies Record<string, [string, Unit][]>;

/** A kind of field that holds a number. */
export type Quantity = keyof typeof UNITS;

export const isQuantity = (kind: Kind): kind is Quantity => kind in UNITS;

const unitKey = (name: string): string => name.toLowerCase().replace(/[\s()[\]/._,]/g, "");

export function unitNamed(quantity: Quantity, name: string): Unit | undefined {
  return UNITS[quantity].find(([known]) => unitKey(known) === unitKey(name))?.[1];
}

/** The units to suggest to someone whose own was refused. */
export function unitsOf(quantity: Quantity): string {
  if (quantity === "density") return "dB(W/Hz) or dBm/Hz";
  const names = UNITS[quantity].map(([name]) => name);
  return quantity === "frequency" || quantity === "bandwidth" ? names.join(", ") : (names[0] ?? "");
}

/** For a density in a wider bandwidth, such as dBW/4kHz, a sentence on what to subtract. Else it is empty. */
export function perHertzAdvice(unit: string): string {
  const [bandwidth, count = "1", name = ""] = /(\d+(?:\.\d+)?)? ?([kmg]hz)/i.exec(unit) ?? [];
  const toKhz = unitNamed("bandwidth", name);
  if (!bandwidth || !toKhz || !unitNamed("density", unit.replace(bandwidth, "Hz"))) return "";
  const db = Math.floor(100 * Math.log10(1000 * converted(Number(count), toKhz))) / 10;
  return ` For a flat carrier that is at least ${count} ${name} wide, subtract ${db} dB to get the density per Hz.`;
}

export function converted(value: number, { powerOfTen, offset }: Unit): number {
  if (powerOfTen === 0 && offset === 0) return value;
  // Fourteen digits drop the error of the product: 28.3505 GHz is 28350.5 MHz, not a hair less.
  return Number((value * 10 ** powerOfTen + offset).toPrecision(14));
}
