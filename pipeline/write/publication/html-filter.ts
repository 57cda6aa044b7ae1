import { inWords } from "../result-words.js";
import { FINDING_ORDER } from "./cases.js";

// The filter of the HTML publication. Without scripts it stays hidden, and everything is shown.

const options = FINDING_ORDER.map(
  (finding) => `<option value="${finding}">${inWords(finding)}</option>`,
);

export const FILTER_HTML = `<form id="filter" role="search" autocomplete="off" hidden>
<label>Filter <input type="search" name="words" size="36" placeholder="id, beam, frequency or station"></label>
<label>Finding <select name="finding"><option value="">any</option>${options.join("")}</select></label>
<output id="shown"></output>
</form>`;

export const FILTER_SCRIPT = `
const form = document.getElementById("filter");
const textOf = (cells) => [...cells].map((cell) => cell.textContent).join(" ").toLowerCase();
let cards;

function filter() {
  cards ??= [...document.querySelectorAll(".card")].map((card) => ({
    card,
    shared: textOf(card.querySelectorAll("table:not(.groups) td")),
    rows: [...card.querySelectorAll(".groups tbody tr")].map((row) => ({ row, own: textOf(row.cells) })),
  }));
  const words = form.words.value.toLowerCase().split(/\\s+/);
  let shown = 0, all = 0;
  for (const { card, shared, rows } of cards) {
    const hasFinding = form.finding.value === "" || card.classList.contains(form.finding.value);
    const before = shown;
    for (const { row, own } of rows) {
      const isShown = hasFinding && words.every((word) => own.includes(word) || shared.includes(word));
      row.hidden = !isShown;
      if (isShown) shown++;
    }
    all += rows.length;
    card.hidden = shown === before;
  }
  form.shown.value = shown + " of " + all + " groups shown";
}

// A link may lead to what the filter hides.
function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (!target?.closest("[hidden]")) return;
  form.reset();
  filter();
  target.scrollIntoView();
}

form.hidden = false;
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", () => reveal(location.hash));
addEventListener("click", (event) => reveal(event.target.closest("a")?.hash ?? ""));
`;
