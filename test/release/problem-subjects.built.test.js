// Before 0.3.0, only its message said what a problem is about.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { explain, readResults } from "../../pipeline/index.js";
import { aesim, examined, fixture, folderWith, jsonOf, textOf } from "../helpers.js";
import { wordsOf } from "../write/published-words.js";

const subjectsOf = (problems) =>
  problems
    .map(({ code, ntc_id, grp_id, seq_no, grp_ids }) =>
      JSON.stringify({ code, ntc_id, grp_id, seq_no, grp_ids: grp_ids?.toSorted() }),
    )
    .sort();

describe.each(["release-2", "release-3"])("the problems that %s stored", (release) => {
  const folder = fixture(`${release}/odd-ids`);
  const stored = async (ntc_id) => (await readResults(folder, ntc_id))[0].problems;

  test("have the subjects that a run of today gives them", async () => {
    const { networks } = await examined(textOf(fixture("release-3/odd-ids.csv")), {
      parameters: jsonOf(fixture("release-3/lobed.json")),
    });
    expect(networks).toHaveLength(3);
    for (const { network, problems } of networks)
      expect(subjectsOf(await stored(network.ntc_id))).toEqual(subjectsOf(problems));
  });

  test("keep ids with commas, colons and spaces whole", async () => {
    expect(await stored("N: 1")).toMatchObject([
      { code: "invalid-value", ntc_id: "N: 1", grp_id: "KA 2", seq_no: "1" },
      { code: "invalid-value", ntc_id: "N: 1", grp_id: "KA and 2 more", seq_no: "1: a" },
      { code: "frequency-assumed", ntc_id: "N: 1", grp_id: "KA, 4" },
      { code: "single-emission-unconfirmed", ntc_id: "N: 1", grp_id: "KA, 4" },
      { code: "unknown-pattern", ntc_id: "N: 1", grp_id: "KA: 3" },
    ]);
  });

  test.each([
    ["KA", []],
    ["KA 2", ["invalid-value"]],
    ["1", ["invalid-value"]],
    ["A: 2", ["far-lobe", "implausible-value"]],
    ["B 2", ["elevation-differs"]],
    ["C", []],
  ])("explain gives group %s only those that bear on it", async (group, codes) => {
    const { problems } = await explain(folder, { group });
    expect(problems.map(({ code }) => code).sort()).toEqual(codes);
  });

  test("a warning that was told once stands beside all its groups in a publication", () => {
    const out = join(folderWith(), "one.html");
    expect(aesim("publish", folder, "--network", "3", "--out", out).status).toBe(0);
    const words = wordsOf(textOf(out));
    expect(words).toContain("* Warning on groups A, D and A: 2 (favourable)");
    expect(words).toContain("* Warning on groups B, D and B 2 (favourable)");
    expect(words).toMatch(/more than is safe for groups A, A: 2 and D \(/);
  });
});
