import { FINDINGS } from "../../../schemas/vocabulary.js";
import { findingMark, STATUS_WORDS } from "./parts.js";

/** What runs in the browser: the filter, the sorting, and the search for a group. */
export const SCRIPT = `
const [table, filter, finding, shown, more, find, found] =
  ["networks", "filter", "finding", "shown", "more", "find", "found"].map((id) => document.getElementById(id));
const rows = [...table.tBodies[0].rows];
// Laying out thousands of rows at each key would be slow, so the rest wait until they are asked for.
let mostRows = 200;
function showRows() {
  const words = filter.value.toLowerCase().split(/\\s+/);
  const fitting = rows.filter(({ dataset }) =>
    (finding.value === "" || dataset.findings.split(" ").includes(finding.value)) &&
    words.every((word) => dataset.words.includes(word)));
  const visible = fitting.slice(0, mostRows);
  table.tBodies[0].replaceChildren(...visible);
  more.hidden = visible.length === fitting.length;
  more.textContent = "Show all " + fitting.length;
  shown.textContent = visible.length + " of " + rows.length + " notices shown";
}
filter.addEventListener("input", showRows);
finding.addEventListener("change", showRows);
more.addEventListener("click", () => { mostRows = Infinity; showRows(); });
showRows();

const order = new Intl.Collator("en", { numeric: true });
for (const header of table.tHead.rows[0].cells) {
  header.querySelector("button")?.addEventListener("click", () => {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    rows.sort((a, b) => {
      const [x, y] = [a, b].map((row) => row.cells[header.cellIndex]);
      return sign * ("value" in x.dataset ? x.dataset.value - y.dataset.value : order.compare(x.textContent, y.textContent));
    });
    showRows();
  });
}

const MARKS = ${JSON.stringify(FINDINGS.map((finding) => findingMark(finding)))};
const MOST_FOUND = 20;
let records;
find.addEventListener("input", () => {
  records ??= JSON.parse(document.getElementById("groups").textContent);
  const typed = find.value.trim().toLowerCase();
  const parent = typed.replace(/-p$/, "");
  const hits = [];
  for (const [folder, heading, ids, digits, statuses] of typed === "" ? [] : records) {
    ids.forEach((id, i) => {
      const own = id.toLowerCase();
      const status = ${JSON.stringify(STATUS_WORDS)}[statuses[i]];
      const isExact = own === typed || own === parent;
      if (isExact || own.startsWith(typed)) hits.push({ folder, heading, status, id, i, digit: digits[i], rank: 2 * !isExact + (status !== "current") });
    });
  }
  const items = hits.sort((a, b) => a.rank - b.rank).slice(0, MOST_FOUND).map((hit) => {
    const item = document.createElement("li");
    item.innerHTML = "<a></a> " + MARKS[hit.digit];
    item.firstChild.href = hit.folder + "/publication.html#group-" + (hit.i + 1);
    item.firstChild.textContent = hit.id;
    item.append(" in " + hit.heading + (hit.status === "current" ? "" : ", " + hit.status));
    return item;
  });
  const note = hits.length > MOST_FOUND ? "and " + (hits.length - MOST_FOUND) + " more" : typed && !hits.length ? "No group in scope has that id." : "";
  found.replaceChildren(...items, ...(note ? [Object.assign(document.createElement("li"), { textContent: note })] : []));
});
`;
