// An answer in words.

import { count, plural, sentence } from "./text.js";

/** @import { Answer, Search } from "./answer.js" */
/** @import { Info } from "./api.js" */

/**
 * @param {Info} info
 * @param {Answer} answer
 */
export function headlineOf(info, { hits, asked, answered, documents }) {
  if (answered === 0)
    return asked === 1 ? "No document holds this query" : `No document holds any of the ${count(asked)} queries`;
  if (asked === 1) return `Hits in ${count(documents)} of ${plural(info.documents, "document")}`;
  return `${plural(hits.length, "hit")} in ${plural(documents, "document")}, for ${count(answered)} of ${count(asked)} queries`;
}

/**
 * @param {Search} search
 * @param {Answer} answer
 */
export function notesOn(search, { warnings, searched, answered, missed, queries, hits, whole }) {
  const more = searched - answered - missed.length;
  const notes = warnings.map(sentence);
  if (answered === 0 && Number(search.threshold) > 0) notes.push("A lower threshold finds looser matches.");
  if (answered > 0 && missed.length > 0) {
    notes.push(
      `No hit for ${missed.map((name) => `“${name}”`).join(", ")}${more > 0 ? ` and ${count(more)} more` : ""}.`,
    );
  }
  if (queries.some((query) => String(query.hits) === search.top)) {
    notes.push(`There may be more hits than the best ${search.top} that were asked for.`);
  }
  if (!whole) notes.push(`Only the first ${count(hits.length)} hits are shown and counted. A download has them all.`);
  return notes;
}

/**
 * Why nothing could be searched for, which must not pass for "no document holds it".
 * @param {Answer} answer
 */
export const whyUnsearched = ({ warnings }) => sentence(warnings[0] ?? "there is nothing to search for in the input");
