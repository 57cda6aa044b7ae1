// Seeded synthetic archives. The same arguments always give the same files.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { crc32, deflateRawSync } from "node:zlib";
import { Zip } from "fflate";

const CSV_TO_MDB = fileURLToPath(new URL("../tools/csv-to-mdb", import.meta.url));
const DESIGNATORS = ["128KG7W--", "1M64G7W--", "6M00G7W--", "14M0G7W--", "36M0D7W--", "250MG7W--"];
const RANGES_DB = [0, 1, 3.7, 8, 15];
const PATTERNS = [
  { id: 606, name: "REC-580-6", apl: "APEREC015V01", coefa: "" },
  { id: 621, name: "REC-465-6-E", apl: "APEREC025V01", coefa: "" },
  { id: 92, name: "REC-465", apl: "APEREC003V01", coefa: "" },
  { id: 76, name: "AP8", apl: "APERR_001V01", coefa: "" },
  { id: 58, name: "A-25*LOG(FI)", apl: "APENST806V01", coefa: 29 },
];
const FREQUENCIES_MHZ = Array.from({ length: 200 }, (_, i) => 27_505 + 10 * i);

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** A linear congruential generator with the constants of Numerical Recipes. */
function randomFrom(seed) {
  let state = seed;
  const unit = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return {
    pick: (items) => items[Math.floor(unit() * items.length)],
    tenths: (from, to) => Math.round((from + unit() * (to - from)) * 10) / 10,
  };
}

function emission(random) {
  const min = random.tenths(-80, -52);
  return [random.pick(DESIGNATORS), min.toFixed(1), (min + random.pick(RANGES_DB)).toFixed(1)];
}

/** Three antennas of its own, and eight channel plans, each on one of the 200 frequencies. */
function equipment(random) {
  return {
    antennas: times(3, () => ({ gain: random.tenths(30, 47), ...random.pick(PATTERNS) })),
    plansMhz: times(8, () => random.pick(FREQUENCIES_MHZ)),
  };
}

const FLAT_HEADER =
  "ntc_id,sat_name,adm,long_nom,ntc_type,grp_id,beam_name,emi_rcp,bdwdth,single_emission," +
  "freq_mhz,stn_name,stn_cls,gain,pattern,coefa,seq_no,design_emi,pwr_ds_min,pwr_ds_max";

/** Flat CSV files of UO groups with 2.5 emissions each, whose densities are all drawn afresh. */
export function writeFlatArchive(folder, { files, networksPerFile, groupsPerNetwork, seed = 1 }) {
  const random = randomFrom(seed);
  mkdirSync(folder, { recursive: true });
  for (let file = 0; file < files; file++) {
    const lines = [FLAT_HEADER];
    for (let n = file * networksPerFile; n < (file + 1) * networksPerFile; n++) {
      const notice = [999_000_001 + n, `SYNTH-${n + 1}`, "XYZ", random.tenths(-180, 180), "G"];
      const { antennas, plansMhz } = equipment(random);
      for (let g = 0; g < groupsPerNetwork; g++) {
        const id = 900_000_001 + n * groupsPerNetwork + g;
        const { gain, name, coefa } = antennas[g % 3];
        const group = [id, `KA${g % 4}R`, "R", 250_000, "yes", random.pick(plansMhz)];
        const station = [`AERO-${(g % 3) + 1}`, "UO", gain, name, coefa];
        for (let e = 1; e <= 2 + (g % 2); e++) {
          lines.push([...notice, ...group, ...station, e, ...emission(random)].join(","));
        }
      }
    }
    writeFileSync(join(folder, `archive-${file + 1}.csv`), `${lines.join("\n")}\n`);
  }
}

/** Copies of a network as operators file them, each under a name and an id of its own. */
export function writeLifelike(folder, networks) {
  const sample = readFileSync(new URL("../fixtures/lifelike.csv", import.meta.url), "utf8");
  mkdirSync(folder, { recursive: true });
  for (let n = 1; n <= networks; n++) {
    const own = sample.replaceAll("126500001,SYNTH-LIFE-1,", `${126_500_000 + n},SYNTH-LIFE-${n},`);
    writeFileSync(join(folder, `lifelike-${n}.csv`), own);
  }
}

/** `writeCirculars` finds these in the bytes of the database. */
const WIC_NO = 3000;
const NAME = "SYNTH-QQ-";

/** About as many as the ITU's tables have. Two in three of those that we add are NULL. */
const COLUMNS = { grp: 60, e_as_stn: 36, emiss: 17 };

/**
 * An Access database of 200 notices, 34,000 groups and 216,000 emissions, with 2 % of the groups
 * UO. A table that nobody reads brings it to the 290 MB of a BR IFIC. Needs Java.
 */
export function writeDatabase(path, seed = 1) {
  const random = randomFrom(seed);
  const tables = {
    notice: [["ntc_id", "adm", "ntc_type", "wic_no"]],
    geo: [["ntc_id", "sat_name", "long_nom"]],
    ant_type: [
      ["pattern_id", "pattern", "apl_name", "coefa"],
      ...PATTERNS.map(({ id, name, apl, coefa }) => [id, name, apl, coefa]),
    ],
    grp: [["grp_id", "ntc_id", "emi_rcp", "beam_name", "bdwdth", "freq_min", "freq_max"]],
    assgn: [["grp_id", "seq_no", "freq_sym", "freq_assgn", "freq_mhz"]],
    e_as_stn: [
      ["grp_id", "seq_no", "e_as_id", "stn_name", "gain", "pattern_id", "stn_type", "ant_diam"],
    ],
    e_srvcls: [["grp_id", "seq_e_as", "seq_no", "stn_cls", "nat_srv"]],
    emiss: [
      [
        "grp_id",
        "seq_no",
        "design_emi",
        "pwr_ds_min",
        "pwr_ds_max",
        "pep_min",
        "pep_max",
        "c_to_n",
      ],
    ],
    unread: [["text_1", "text_2", "text_3", "text_4", "text_5", "text_6", "text_7"]],
  };
  for (let n = 0; n < 200; n++) {
    // With eight digits, the same id under another name is another notice: see `writeCirculars`.
    const ntcId = 99_000_001 + n;
    const { antennas, plansMhz } = equipment(random);
    tables.notice.push([ntcId, "XYZ", "G", WIC_NO]);
    tables.geo.push([ntcId, `${NAME}${String(n).padStart(3, "0")}`, random.tenths(-180, 180)]);
    for (let g = n * 170; g < (n + 1) * 170; g++) {
      const id = 900_000_001 + g;
      // One notice in ten has aircraft, in a fifth of its groups.
      const isUo = n % 10 === 0 && g % 5 === 0;
      const [mhz, antenna] = [random.pick(plansMhz), antennas[g % 3]];
      const direction = isUo || g % 2 === 0 ? "R" : "E";
      tables.grp.push([id, ntcId, direction, `KA${g % 4}`, 250_000, mhz - 125, mhz + 125]);
      for (const seq of [1, 2, 3])
        tables.assgn.push([id, seq, "G", mhz / 1000, mhz - 250 * (seq - 1)]);
      tables.e_as_stn.push([id, 1, g, "TYPICAL", antenna.gain, antenna.id, "T", 0.6]);
      tables.e_srvcls.push([id, 1, 1, isUo ? "UO" : "TC", "CP"]);
      const emissions = g % 17 < 6 ? 7 : 6;
      for (let e = 1; e <= emissions; e++)
        tables.emiss.push([id, e, ...emission(random), 1, 10, 12]);
    }
  }
  // Enough of it is noise for its zip to have the 60 MB of a real one.
  const letters = [..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  const noise = times(3000, () => times(250, () => random.pick(letters)).join(""));
  for (let row = 0; row < 64_000; row++)
    tables.unread.push(times(7, (i) => (i < 3 ? noise[(3 * row + i) % 3000] : "x".repeat(250))));

  const scratch = `${path}.tables`;
  mkdirSync(scratch, { recursive: true });
  const files = Object.entries(tables).map(([name, rows]) => {
    const extra = (COLUMNS[name] ?? rows[0].length) - rows[0].length;
    const [names, cells] = [
      times(extra, (i) => `extra_${i}`),
      times(extra, (i) => (i % 3 === 0 ? "X" : "")),
    ];
    const lines = rows.map((row, i) => `${[...row, ...(i === 0 ? names : cells)].join(",")}\n`);
    writeFileSync(join(scratch, `${name}.csv`), lines.join(""));
    return join(scratch, `${name}.csv`);
  });
  execFileSync(CSV_TO_MDB, [path, ...files], { stdio: "inherit" });
  rmSync(scratch, { recursive: true });
}

function zipOf(filename, bytes) {
  const pieces = [];
  const zip = new Zip((_, piece) => pieces.push(piece));
  const entry = {
    filename,
    size: bytes.length,
    crc: crc32(bytes),
    compression: 8,
    mtime: "2026-01-01",
  };
  zip.add(entry);
  entry.ondata(null, deflateRawSync(bytes, { level: 2 }), true);
  zip.end();
  return Buffer.concat(pieces);
}

function offsetsOf(bytes, wanted) {
  const offsets = [];
  for (let at = bytes.indexOf(wanted); at >= 0; at = bytes.indexOf(wanted, at + 1))
    offsets.push(at);
  return offsets;
}

/**
 * Zips of the database of `writeDatabase`, numbered from 3001. As in a real circular, three notices
 * in five are new, here by their name. The others recur in every one.
 */
export function writeCirculars(folder, database, count) {
  const bytes = readFileSync(database);
  // In a row of the table notice, the two bytes of wic_no follow the four of ntc_id.
  const numbers = offsetsOf(bytes, Buffer.from(Int16Array.of(WIC_NO).buffer)).filter(
    (at) => at >= 4 && Math.abs(bytes.readInt32LE(at - 4) - 99_000_100) <= 100,
  );
  const encoding = bytes.includes(NAME) ? "latin1" : "utf16le";
  const width = Buffer.byteLength("x", encoding);
  const names = offsetsOf(bytes, Buffer.from(NAME, encoding));
  if (numbers.length < 200 || names.length < 200) throw new Error("The notices were not found");

  mkdirSync(folder, { recursive: true });
  return times(count, (k) => {
    for (const at of numbers) bytes.writeInt16LE(3001 + k, at);
    for (const at of names) {
      const n = Number(
        bytes.toString(encoding, at + width * NAME.length, at + width * (NAME.length + 3)),
      );
      if (Math.floor(n / 10) % 5 >= 2)
        bytes.write(String(10 + k), at + width * NAME.indexOf("QQ"), encoding);
    }
    const path = join(folder, `ific${3001 + k}.zip`);
    writeFileSync(path, zipOf(`ific${3001 + k}.mdb`, bytes));
    return path;
  });
}
