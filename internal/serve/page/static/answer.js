// Running a search, and what comes of it.

import { eachLine, postSearch, warningsOf } from "./api.js";
import { count } from "./text.js";

/** @import { Info } from "./api.js" */

/**
 * @typedef {object} Search
 * @property {string | File} queries
 * @property {string} threshold from 0 to 1
 * @property {string} top empty for all
 *
 * @typedef {{name: string, total: number, hits: number}} Query
 * @typedef {{name: string, values: string[]}} Subject a document that was hit, with its metadata
 *
 * @typedef {object} Hit
 * @property {Query} query
 * @property {Subject} subject
 * @property {number} matched
 * @property {number} percent
 * @property {number} identity for text, the same as percent
 * @property {number} chance
 * @property {boolean} exact
 * @property {string} ranges
 *
 * @typedef {object} Answer
 * @property {Hit[]} hits
 * @property {Query[]} queries those with a hit
 * @property {number} asked all the queries
 * @property {number} answered those of them with a hit, listed or not
 * @property {string[]} missed the names of the first few that have none
 * @property {number} documents that were hit
 * @property {string[]} notes
 */

/** The hits that the page keeps. They take about 100 MB of its memory. */
const mostHits = 500_000;
const mostMissed = 8;

/**
 * The options of a search, by the names that the API and the command share.
 * @param {Info} info
 * @param {Search} search
 * @returns {Record<string, string>}
 */
export function optionsOf(info, { threshold, top }) {
  const columns = ["query", "document", "matched", "total", "chance", "percent", "exact"];
  if (info.alphabet !== "text") columns.push("identity", "ranges");
  for (const name of info.metadata?.columns ?? []) {
    columns.push(/[,"\r\n]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name);
  }
  return { threshold, ...(top ? { top } : {}), columns: columns.join(",") };
}

/**
 * @param {Info} info
 * @param {Search} search
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
export async function run(info, search, signal) {
  /** @type {Answer} */
  const answer = { hits: [], queries: [], asked: 0, answered: 0, missed: [], documents: 0, notes: [] };
  await countQueries(
    answer,
    await postSearch(search.queries, { threshold: search.threshold, format: "counts" }, signal),
  );
  if (answer.answered > 0) {
    const response = await postSearch(search.queries, { ...optionsOf(info, search), format: "jsonl" }, signal);
    await readHits(answer, response, info.metadata?.columns ?? []);
  }
  return answer;
}

/**
 * A list of hits says nothing of the queries that have none, so they are counted apart.
 * @param {Answer} answer
 * @param {Response} response
 */
async function countQueries(answer, response) {
  answer.notes.push(...warningsOf(response).map((warning) => `Warning: ${warning}.`));
  let header = true;
  await eachLine(response, (line) => {
    const [name, hits] = line.split("\t");
    if (!header) {
      answer.asked++;
      if (hits !== "0") answer.answered++;
      else if (answer.missed.length < mostMissed) answer.missed.push(name);
    }
    header = false;
    return true;
  });
}

/**
 * @param {Answer} answer
 * @param {Response} response
 * @param {string[]} columns of the metadata
 */
async function readHits(answer, response, columns) {
  /** @type {Map<string, Subject>} */
  const subjects = new Map();
  await eachLine(response, (line) => {
    if (answer.hits.length === mostHits) {
      answer.notes.push(`Only the first ${count(mostHits)} hits are shown and counted. A download has them all.`);
      return false;
    }
    const row = JSON.parse(line);
    const subject = subjects.get(row.document) ?? { name: row.document, values: columns.map((c) => row[c] ?? "") };
    subjects.set(subject.name, subject);

    // Queries may share a name. The hits of one come best first, and ties by name.
    const last = answer.hits.at(-1);
    const follows = last && (row.matched < last.matched || (row.matched === last.matched && subject !== last.subject));
    const name = row.query === "stdin" ? "your query" : row.query; // it has no header
    if (!follows || name !== last.query.name || row.total !== last.query.total) {
      answer.queries.push({ name, total: row.total, hits: 0 });
    }
    const query = answer.queries[answer.queries.length - 1];
    query.hits++;
    const { matched, percent, identity = percent, chance, exact, ranges = "" } = row;
    answer.hits.push({ query, subject, matched, percent, identity, chance, exact: Boolean(exact), ranges });
    return true;
  });
  answer.documents = subjects.size;
}
