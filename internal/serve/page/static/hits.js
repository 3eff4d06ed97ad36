// The table of hits.

import { track } from "./coverage.js";
import { make } from "./dom.js";
import { drawTable, pageRows } from "./table.js";
import { compare, count, sortKey } from "./text.js";

/** @import { Answer, Hit, Query } from "./answer.js" */
/** @import { Info } from "./api.js" */
/** @import { Column } from "./table.js" */

/** A column of smaller chances would only take room from the metadata. */
const notableChance = 1e-4;

/**
 * Rounding must not make a near match look whole.
 * @param {Hit} hit
 * @param {number} percent
 * @param {number} digits
 */
const percentCell = (hit, percent, digits) =>
  hit.matched === hit.query.total ? "100%" : `${Math.min(percent, 100 - 10 ** -digits).toFixed(digits)}%`;

/** @param {Hit} hit */
function countCell({ matched, query, exact }) {
  const title = "This count is exact. Without the mark, a count can be a little too high.";
  const mark = exact ? make("span", { className: "badge", title }, "exact") : "";
  return make("span", {}, `${count(matched)} / ${count(query.total)}`, mark);
}

/**
 * @param {Info} info
 * @param {Answer} answer
 * @param {Map<Query, number>} lengths
 */
function columnsOf(info, answer, lengths) {
  const terms = info.alphabet === "text" ? "Words" : `${info.k}-mers`;
  /** @type {Column<Hit>[]} */
  const columns = answer.asked > 1 ? [{ title: "Query", cell: (h) => h.query.name, key: (h) => h.query.name }] : [];
  columns.push(
    { title: "Document", cell: (h) => h.subject.name, key: (h) => h.subject.name },
    {
      title: "Matched",
      numeric: true,
      cell: (h) => percentCell(h, h.percent, 1),
      key: (h) => h.matched / h.query.total,
    },
  );
  if (info.alphabet !== "text") {
    const help = "Estimated from the share of k-mers";
    columns.push(
      { title: "Identity", help, numeric: true, cell: (h) => percentCell(h, h.identity, 2), key: (h) => h.identity },
      { title: "Along the query", cell: (h) => track(h.ranges, lengths.get(h.query) ?? 1) },
    );
  }
  columns.push({ title: terms, numeric: true, cell: countCell, key: (h) => h.matched });
  if (answer.hits.some((hit) => hit.chance >= notableChance)) {
    const help = "How many hits this good to expect for an unrelated query";
    columns.push({ title: "Chance", help, numeric: true, cell: (h) => String(h.chance), key: (h) => h.chance });
  }
  info.metadata?.columns.forEach((title, i) => {
    columns.push({ title, cell: (h) => h.subject.values[i], key: (h) => sortKey(h.subject.values[i]) });
  });
  return columns;
}

/**
 * Returns a function that shows hits in parent, in the order that the reader last chose.
 * @param {HTMLElement} parent
 * @param {Info} info
 * @param {Answer} answer
 * @param {Map<Query, number>} lengths
 * @returns {(hits: Hit[]) => void}
 */
export function hitTable(parent, info, answer, lengths) {
  const columns = columnsOf(info, answer, lengths);
  /** @type {Column<Hit> | undefined} */
  let by;
  let descending = false;

  return function show(hits) {
    const key = by?.key;
    const sign = descending ? -1 : 1;
    const keyed = key && hits.map((hit) => ({ hit, key: key(hit) })).sort((a, b) => compare(a.key, b.key, sign));
    const sorted = keyed?.map(({ hit }) => hit) ?? hits;
    /** @param {Column<Hit>} column */
    const change = (column) => {
      descending = by === column && !descending;
      by = column;
      show(hits);
    };
    /** @param {number} offset */
    const turn = (offset) => {
      const rows = sorted.slice(offset, offset + pageRows);
      drawTable(parent, { columns, rows, offset, total: sorted.length, turn, order: { by, descending, change } });
    };
    turn(0);
  };
}
