// The list of the documents, fetched a page at a time.

import { getDocuments } from "./api.js";
import { find } from "./dom.js";
import { drawTable, pageRows } from "./table.js";
import { count, explain, termsOf } from "./text.js";

/** @import { Document, Info } from "./api.js" */
/** @import { Column } from "./table.js" */

const filter = find("document-filter", HTMLInputElement);
let latest = 0;

/**
 * @param {Info} info
 * @param {number} offset
 */
export async function showDocuments(info, offset) {
  filter.oninput = () => showDocuments(info, 0);
  /** @type {Column<Document>[]} */
  const columns = [
    { title: "Document", cell: (d) => d.name },
    { title: `Distinct ${termsOf(info)}`, help: "An estimate", numeric: true, cell: (d) => count(d.terms) },
  ];
  for (const title of info.metadata?.columns ?? []) columns.push({ title, cell: (d) => d.metadata?.[title] ?? "" });

  const turn = ++latest;
  const complaint = find("documents-error", HTMLElement);
  try {
    const { total, documents } = await getDocuments(filter.value, offset, pageRows);
    if (turn !== latest) return;
    complaint.textContent = "";
    const page = { columns, rows: documents, offset, total };
    drawTable(find("documents", HTMLElement), { ...page, turn: (to) => showDocuments(info, to) });
  } catch (error) {
    complaint.textContent = explain(error);
  }
}
