import { expect, test } from "vitest";
import { groundPfdPanels } from "../../pipeline/examine/limits/ground-pfd.js";
import { DEFAULT_PARAMETERS } from "../../pipeline/index.js";
import { provenanceOf } from "../../pipeline/store/provenance.js";
import { compose } from "../../pipeline/write/publication/compose.js";
import { publicationPdf } from "../../pipeline/write/publication/pdf/render.js";
import { examined, flat } from "../helpers.js";

// A busy worker goes from task to task on promises alone, so nothing else would run those callbacks.
test("the callbacks that hold a PDF's document have run once its bytes are there", async () => {
  const [network] = (await examined(flat({}))).networks;
  const result = { ...provenanceOf(DEFAULT_PARAMETERS, []), ...network };
  const publication = compose(result, groundPfdPanels(result));
  let hasRun = false;
  process.nextTick(() => (hasRun = true));
  await publicationPdf(publication);
  expect(hasRun).toBe(true);
});
