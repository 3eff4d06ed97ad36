// Running a search, and what comes of it.

import { cutOff, eachLine, postSearch, warningsOf } from "./api.js";

/** @import { Info } from "./api.js" */

/**
 * @typedef {object} Search
 * @property {string | File[]} queries
 * @property {string} threshold from 0 to 1
 * @property {string} top empty for all
 *
 * @typedef {{name: string, total: number, hits: number}} Query
 * @typedef {{name: string, values: string[], lastQuery?: Query}} Subject a document that was hit, with its metadata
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
 * @property {number} searched those of them that have a term
 * @property {number} answered those of them with a hit, listed or not
 * @property {string[]} missed the names of the first few that have none
 * @property {number} documents that were hit
 * @property {boolean} whole false if there are more hits than the page keeps
 * @property {string[]} warnings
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
  const columns = ["query", "document", "matched", "total", "chance", "percent"];
  if (info.alphabet !== "text") columns.push("identity", "ranges");
  columns.push("exact"); // the last before the metadata, for withoutMetadata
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
  const answer = {
    hits: [],
    queries: [],
    asked: 0,
    searched: 0,
    answered: 0,
    missed: [],
    documents: 0,
    whole: true,
    warnings: [],
  };
  const counting = { threshold: search.threshold, format: "counts", columns: "query,hits,total" };
  await countQueries(answer, await postSearch(search.queries, counting, signal));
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
  answer.warnings = warningsOf(response);
  let header = true;
  await eachLine(response, (line) => {
    const [name, hits, total] = line.split("\t");
    if (!header) {
      answer.asked++;
      if (total !== "0") answer.searched++;
      if (hits !== "0") answer.answered++;
      else if (total !== "0" && answer.missed.length < mostMissed) answer.missed.push(name);
    }
    header = false;
    return true;
  });
}

/**
 * Parses a hit's own fields. Its document's metadata is most of the line, and is needed only once.
 * @param {string} line
 * @returns {Omit<Hit, "query" | "subject"> & {query: string, document: string, total: number}}
 */
function withoutMetadata(line) {
  const end = line.indexOf(",", line.indexOf(',"exact":') + 1);
  try {
    return JSON.parse(end < 0 ? line : `${line.slice(0, end)}}`);
  } catch {
    return cutOff();
  }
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
    answer.whole = answer.hits.length < mostHits;
    if (!answer.whole) return false;
    const row = withoutMetadata(line);
    let subject = subjects.get(row.document);
    if (!subject) {
      const cells = JSON.parse(line);
      subject = { name: row.document, values: columns.map((column) => cells[column] ?? "") };
      subjects.set(subject.name, subject);
    }

    // Queries may share a name. The hits of one come best first, and have each document once.
    const last = answer.hits.at(-1);
    const name = row.query === "stdin" ? "your query" : row.query; // it has no header
    const follows = last && row.matched <= last.matched && subject.lastQuery !== last.query;
    if (!follows || name !== last.query.name || row.total !== last.query.total) {
      answer.queries.push({ name, total: row.total, hits: 0 });
    }
    const query = answer.queries[answer.queries.length - 1];
    subject.lastQuery = query;
    query.hits++;
    const { matched, percent, identity = percent, chance, exact, ranges = "" } = row;
    answer.hits.push({ query, subject, matched, percent, identity, chance, exact, ranges });
    return true;
  });
  answer.documents = subjects.size;
}
