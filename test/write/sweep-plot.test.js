import { XMLParser, XMLValidator } from "fast-xml-parser";
import { expect, test } from "vitest";
import { sweepSvg } from "../../pipeline/write/plots/sweep-plot.js";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

function drawn(panels, series, points, pjDbw) {
  const svg = sweepSvg({
    title: "Sweep of <S.580> & co",
    xTitle: "Gain (dBi)",
    panels: times(panels, (p) => ({
      title: `Panel ${p}`,
      yTitle: "dBW",
      series: times(series, (s) => ({
        name: `${s} km`,
        points: times(points, (n) => [30 + n / 2, pjDbw(s, n)]),
      })),
    })),
  });
  expect(XMLValidator.validate(svg)).toBe(true);
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  return new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" }).parse(svg).svg;
}

test.each([
  ["equal curves", 1, 16, 31, () => 5],
  ["one point", 1, 1, 1, () => 5],
  ["curves that crowd at the top", 16, 16, 500, (s, n) => (s === 0 ? -69 : s / 10) - n / 100],
])("the names of %s lie apart, inside the picture", (_, panels, series, points, pjDbw) => {
  const svg = drawn(panels, series, points, pjDbw);
  const [, , width, height] = svg.viewBox.split(" ").map(Number);
  const names = svg.text.filter((text) => / km$/.test(text["#text"]));
  expect(names).toHaveLength(panels * series);
  const collides = (a) => names.some((b) => a !== b && a.x === b.x && Math.abs(a.y - b.y) < 10);
  expect(names.filter((a) => collides(a) || a.x > width - 20 || a.y > height)).toEqual([]);
  expect([svg.rect.fill, svg["aria-label"]]).toEqual(["#fff", "Sweep of <S.580> & co"]);
});

test("names stand in the order of their curves' ends", () => {
  const names = drawn(1, 3, 2, (s) => [0, 0.02, -40][s]).text.filter((one) =>
    / km$/.test(one["#text"]),
  );
  expect(names.sort((a, b) => a.y - b.y).map((one) => one["#text"])).toEqual([
    "1 km",
    "0 km",
    "2 km",
  ]);
});
