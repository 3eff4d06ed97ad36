// Queries by documents. Documents with the same hits lie side by side.

import { make, redraw } from "./dom.js";
import { count, plural } from "./text.js";

/** @import { Hit, Query, Subject } from "./answer.js" */
/** @import { Selection } from "./selection.js" */

const shownQueries = 40;
/** Beyond this many documents, neighbours share a column of pixels. */
const mostColumns = 2000;
/** A document's name is written under its column if that is so many pixels wide. */
const namedWidth = 15;
/** The least share of the figure that the columns take: the rest is the queries' names and counts. */
const columnsShare = 0.7;

/**
 * @param {Query[]} queries
 * @param {Hit[]} hits
 * @returns {[Subject, Float32Array][]} each document with its percent for each query, or -1
 */
function arrange(queries, hits) {
  const rowOf = new Map(queries.map((query, row) => [query, row]));
  /** @type {Map<Subject, Float32Array>} */
  const columns = new Map();
  for (const { query, subject, percent } of hits) {
    const row = rowOf.get(query);
    if (row === undefined) continue;
    const column = columns.get(subject) ?? new Float32Array(queries.length).fill(-1);
    column[row] = percent;
    columns.set(subject, column);
  }
  return [...columns].sort(([, a], [, b]) => {
    let row = a.findIndex((percent, i) => percent < 0 !== b[i] < 0);
    if (row < 0) row = a.findIndex((percent, i) => percent !== b[i]);
    return row < 0 ? 0 : b[row] - a[row];
  });
}

/**
 * Draws one query's row in opacity alone, on a colour that suits both light and dark pages.
 * @param {number[]} percents
 * @param {number} least
 */
function strip(percents, least) {
  const width = Math.max(1, Math.min(mostColumns, percents.length));
  const image = new ImageData(width, 1);
  /** @param {number} percent */
  const partial = (percent) => 0.25 + (0.4 * (percent - least)) / (100 - least);
  /** @param {number} percent */
  const opacity = (percent) => (percent < 0 ? 0 : percent < 100 ? partial(percent) : 1);
  for (let x = 0; x < width; x++) {
    const [from, to] = [x, x + 1].map((edge) => Math.floor((edge * percents.length) / width));
    const sum = percents.slice(from, to).reduce((total, percent) => total + opacity(percent), 0);
    image.data.set([17, 148, 136, (255 * sum) / (to - from)], 4 * x);
  }
  const canvas = make("canvas", { width, height: 1 });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/**
 * @param {HTMLElement} figure
 * @param {Query[]} all the queries with a hit
 * @param {Hit[]} hits
 * @param {Selection} selection
 */
export function drawHeatMap(figure, all, hits, selection) {
  const left = all.length > shownQueries ? [...new Set(hits.map((hit) => hit.query))] : all;
  const queries = left.slice(0, shownQueries);
  const columns = arrange(queries, hits);
  const least = hits.reduce((lowest, hit) => Math.min(lowest, hit.percent), 99);
  const hint = "Choose a query to see only its hits";
  const reading = make("span", { className: "reading" }, hint);

  const rows = queries.map((query, row) => {
    const percents = columns.map(([, column]) => column[row]);
    const canvas = strip(percents, least);
    canvas.onpointermove = ({ offsetX }) => {
      const [subject, column] = columns[Math.floor((offsetX / canvas.clientWidth) * columns.length)] ?? [];
      const match = column?.[row] >= 0 ? `${Number(column[row].toFixed(2))}%` : "no hit";
      reading.textContent = subject ? `${query.name} in ${subject.name}: ${match}` : hint;
    };
    return selection.button(
      "query",
      { id: String(all.indexOf(query)), label: `query: ${query.name}`, passes: (hit) => hit.query === query },
      make("span", { className: "name", title: query.name }, query.name),
      canvas,
      make("span", {}, count(percents.filter((percent) => percent >= 0).length)),
    );
  });
  const named = columns.length > 0 && columns.length * namedWidth <= columnsShare * figure.clientWidth;
  const names = (named ? columns : []).map(([{ name }]) => make("span", { className: "name", title: name }, name));
  const foot = make("div", { hidden: !named }, make("span", {}), make("span", { className: "column-names" }, ...names));
  const heat = make("div", { className: named ? "heat named" : "heat" }, ...rows, foot);
  heat.style.setProperty("--columns", String(columns.length));
  heat.onpointerleave = () => reading.replaceChildren(hint);
  const which = left.length > shownQueries ? `The first ${shownQueries} of ${count(left.length)} queries` : "Queries";
  redraw(
    figure,
    make("figcaption", {}, `${which}, by ${plural(columns.length, "document")}`),
    heat,
    make(
      "p",
      { className: "legend" },
      make("span", { className: "key rest" }, "no hit"),
      make("span", {}, `${Math.floor(least)}%`, make("span", { className: "ramp" }), "nearly all"),
      make("span", { className: "key match" }, "all matched"),
      reading,
    ),
  );
}
