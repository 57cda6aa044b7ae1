import { element, escaped, type Attributes } from "../markup.js";
import { INK, LABEL_PT, pt, RING_PEN_PT, type Grey, type Plot, type Shape } from "./shapes.js";

const SUBSCRIPT_J = '<tspan baseline-shift="sub" font-size="75%">j</tspan>';

function colour(grey: Grey): string {
  const level = Math.round(grey * 255).toString(16);
  return `#${level.padStart(2, "0").repeat(3)}`;
}

function shapeSvg(shape: Shape): string {
  switch (shape.kind) {
    case "lines": {
      const { widthPt, grey = INK, dashPt, isRound } = shape.pen;
      let d = "";
      for (const line of shape.lines)
        line.forEach(([x, y], i) => (d += `${i === 0 ? "M" : "L"}${pt(x)} ${pt(y)}`));
      const pen = {
        fill: "none",
        stroke: colour(grey),
        "stroke-width": pt(widthPt),
        "stroke-dasharray": dashPt?.join(" "),
        "stroke-linecap": isRound ? "round" : "",
      };
      return d === "" ? "" : element("path", { d, ...pen });
    }
    case "rings": {
      const r = pt(shape.radiusPt);
      const rings = shape.centres.map(
        ([x, y]) => `M${pt(x)} ${pt(y - shape.radiusPt)}a${r} ${r} 0 1 0 .01 0`,
      );
      const pen = { fill: "none", stroke: colour(INK), "stroke-width": RING_PEN_PT };
      return element("path", { d: rings.join(""), ...pen });
    }
    case "bars": {
      const bars = shape.boxes.map(
        ({ left, top, right, bottom }) =>
          `M${pt(left)} ${pt(top)}H${pt(right)}V${pt(bottom)}H${pt(left)}z`,
      );
      return bars.length === 0 ? "" : element("path", { d: bars.join("") });
    }
    case "label": {
      const [x, y] = [pt(shape.at[0]), pt(shape.at[1])];
      const style = {
        "text-anchor": shape.anchor,
        "font-size": shape.sizePt === LABEL_PT ? "" : shape.sizePt,
        "font-weight": shape.isBold ? "bold" : "",
        transform: shape.isTurned ? `rotate(-90 ${x} ${y})` : "",
      };
      const text = escaped(shape.text).replace(/(?<=\bP)_j\b/g, SUBSCRIPT_J);
      return text === "" ? "" : element("text", { x, y, ...style }, text);
    }
  }
}

export const shapesSvg = ({ shapes }: Plot): string => shapes.map(shapeSvg).join("");

/** An svg element that scales to its place. `content` is markup that draws the plot. */
export function plotSvg(
  plot: Plot,
  content = shapesSvg(plot),
  attributes: Attributes = {},
): string {
  const root = {
    ...attributes,
    viewBox: `0 0 ${pt(plot.widthPt)} ${pt(plot.heightPt)}`,
    role: "img",
    "aria-label": plot.alt,
    "font-size": LABEL_PT,
  };
  return element("svg", root, content);
}
