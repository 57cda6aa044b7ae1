import {
  INK,
  LABEL_PT,
  pt,
  RING_PEN_PT,
  type Box,
  type Grey,
  type Pen,
  type Plot,
  type Shape,
} from "../../plots/shapes.js";
import { BOLD, REGULAR } from "./font.js";

type Pdf = PDFKit.PDFDocument;

/** Text is placed by its baseline, and comes already broken into lines. */
export const AS_PLACED = { lineBreak: false, baseline: "alphabetic" } as const;

export function colourOf(grey: Grey): [number, number, number] {
  return [255 * grey, 255 * grey, 255 * grey];
}

/** Each box is filled apart, since a viewer then draws a thin one sharply. */
export function fillBoxes(pdf: Pdf, grey: Grey, boxes: readonly Box[]): void {
  pdf.fillColor(colourOf(grey));
  for (const { left, top, right, bottom } of boxes)
    pdf.rect(pt(left), pt(top), pt(right - left), pt(bottom - top)).fill();
}

function takePen(pdf: Pdf, { widthPt, grey = INK, dashPt, isRound }: Pen): void {
  pdf.strokeColor(colourOf(grey)).lineWidth(widthPt);
  if (dashPt !== undefined) pdf.dash([...dashPt]);
  if (isRound) pdf.lineCap("round");
}

function drawShape(pdf: Pdf, shape: Shape): void {
  switch (shape.kind) {
    case "lines":
      if (shape.lines.flat().length === 0) return;
      takePen(pdf, shape.pen);
      for (const line of shape.lines)
        line.forEach(([x, y], i) =>
          i === 0 ? pdf.moveTo(pt(x), pt(y)) : pdf.lineTo(pt(x), pt(y)),
        );
      pdf.stroke();
      return;
    case "rings":
      takePen(pdf, { widthPt: RING_PEN_PT });
      for (const [x, y] of shape.centres) pdf.circle(x, y, shape.radiusPt);
      pdf.stroke();
      return;
    case "bars":
      fillBoxes(pdf, INK, shape.boxes);
      return;
    case "label": {
      const { at, text, anchor, sizePt = LABEL_PT, isBold, isTurned } = shape;
      pdf.font((isBold ? BOLD : REGULAR).font, sizePt);
      if (isTurned) pdf.rotate(-90, { origin: [...at] });
      const backPt = pdf.widthOfString(text) * { start: 0, middle: 0.5, end: 1 }[anchor ?? "start"];
      pdf.text(text, at[0] - backPt, at[1], AS_PLACED);
    }
  }
}

export function drawPlot(pdf: Pdf, { shapes }: Plot, leftPt: number, topPt: number): void {
  pdf.save().translate(leftPt, topPt);
  for (const shape of shapes) {
    pdf.save();
    drawShape(pdf, shape);
    pdf.restore();
  }
  pdf.restore();
}
