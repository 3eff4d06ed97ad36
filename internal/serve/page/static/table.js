// A table that shows one page of its rows, so that its cost does not depend on their number.

import { make, redraw } from "./dom.js";
import { count } from "./text.js";

export const pageRows = 50;

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => Node | string} cell
 * @property {(row: Row) => number | string} [key] to sort by
 * @property {boolean} [numeric]
 * @property {string} [help]
 */

/**
 * @template Row
 * @typedef {object} Page
 * @property {Column<Row>[]} columns
 * @property {Row[]} rows
 * @property {number} offset of the first row
 * @property {number} total
 * @property {(offset: number) => void} turn
 * @property {{by?: Column<Row>, descending: boolean, change: (column: Column<Row>) => void}} [order]
 */

/**
 * @template Row
 * @param {HTMLElement} parent
 * @param {Page<Row>} page
 */
export function drawTable(parent, page) {
  const head = make("tr", {}, ...page.columns.map((column) => heading(column, page)));
  /** @param {Row} row */
  const line = (row) =>
    make("tr", {}, ...page.columns.map((c) => make("td", { className: c.numeric ? "numeric" : "" }, c.cell(row))));
  const table = make("table", {}, make("thead", {}, head), make("tbody", {}, ...page.rows.map(line)));
  const scroller = make("div", { className: "scroller", tabIndex: 0, role: "group", ariaLabel: "Table" }, table);
  const scrolled = parent.firstElementChild?.scrollLeft ?? 0;
  redraw(parent, scroller, pager(page));
  scroller.scrollLeft = scrolled;
}

/**
 * @template Row
 * @param {Column<Row>} column
 * @param {Page<Row>} page
 */
function heading(column, { columns, order }) {
  const cell = make("th", { scope: "col", className: column.numeric ? "numeric" : "", title: column.help ?? "" });
  if (order && column.key) {
    if (order.by === column) cell.ariaSort = order.descending ? "descending" : "ascending";
    const name = `column ${columns.indexOf(column)}`;
    cell.append(make("button", { type: "button", name, onclick: () => order.change(column) }, column.title));
  } else {
    cell.append(column.title);
  }
  return cell;
}

/**
 * @template Row
 * @param {Page<Row>} page
 */
function pager({ rows, offset, total, turn }) {
  const place =
    total === 0 ? "Nothing fits the filter" : `${count(offset + 1)}–${count(offset + rows.length)} of ${count(total)}`;
  const last = total - 1 - ((total - 1) % pageRows);
  const targets = {
    First: 0,
    Previous: Math.max(0, offset - pageRows),
    Next: Math.min(last, offset + pageRows),
    Last: last,
  };
  // A disabled button would drop the keyboard's focus.
  const buttons = Object.entries(targets).map(([name, to]) =>
    make("button", { type: "button", name, ariaDisabled: String(to === offset), onclick: () => turn(to) }, name),
  );
  return make(
    "div",
    { className: "row spread pager" },
    make("span", { className: "quiet place" }, place),
    make("span", { className: "row" }, ...(total > pageRows ? buttons : [])),
  );
}
