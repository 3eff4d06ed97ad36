// Calls to the server. Addresses are relative, so that a proxy can serve the page under any path.

import { sentence } from "./text.js";

/**
 * @typedef {object} Info
 * @property {"dna" | "protein" | "text"} alphabet
 * @property {number} k
 * @property {number} documents
 * @property {number} size
 * @property {number} threshold
 * @property {{name: string}[]} indexes
 * @property {{name: string, columns: string[]}} [metadata]
 * @property {string} [example]
 * @property {{body_bytes: number}} limits
 *
 * @typedef {{name: string, terms: number, metadata?: Record<string, string>}} Document
 * @typedef {{value: string, documents: number}} Group
 */

/** A Refusal is an answer other than 200, with the server's reason. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} reason
   */
  constructor(status, reason) {
    super(sentence(reason));
    this.status = status;
  }
}

/** @param {string} token is kept until the tab closes */
export const setToken = (token) => sessionStorage.setItem("token", token);

/**
 * @param {string} path
 * @param {Record<string, string>} parameters
 * @param {RequestInit} [init]
 */
async function call(path, parameters, init) {
  const token = sessionStorage.getItem("token");
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  const response = await fetch(`api/${path}?${new URLSearchParams(parameters)}`, { ...init, headers }).catch(() => {
    throw new Error("The server did not answer. It may have stopped.");
  });
  if (response.ok) return response;
  // A proxy's refusal is not JSON.
  const { error } = await response.json().catch(() => ({}));
  throw new Refusal(response.status, error ?? `the server answered ${response.status} ${response.statusText}`);
}

/** @returns {Promise<Info>} */
export const getInfo = async () => (await call("info", {})).json();

/**
 * @param {string} name
 * @param {number} offset
 * @param {number} limit
 * @returns {Promise<{total: number, documents: Document[]}>}
 */
export const getDocuments = async (name, offset, limit) =>
  (await call("documents", { name, offset: String(offset), limit: String(limit) })).json();

/**
 * @param {string} column
 * @returns {Promise<Group[]>}
 */
export const getGroups = async (column) => (await (await call("groups", { column })).json()).groups;

/**
 * @param {string | File[]} queries
 * @param {Record<string, string>} parameters
 * @param {AbortSignal} [signal]
 */
export function postSearch(queries, parameters, signal) {
  const form = new FormData();
  for (const file of Array.isArray(queries) ? queries : []) form.append("file", file);
  return call("search", parameters, { method: "POST", body: Array.isArray(queries) ? form : queries, signal });
}

/** How the server ends an answer that has failed. Every other line has a tab or starts with a brace. */
const lastWord = /^ramboctl: this answer is incomplete: ([^\t]*)$/;

/** @returns {never} */
export function cutOff() {
  throw new Error("The answer broke off before its end, so none of it is used. Try fewer queries at a time.");
}

/**
 * Visits an answer's lines as they come, until visit returns false. It throws if the answer breaks off.
 * @param {Response} response
 * @param {(line: string) => boolean} visit
 */
export async function eachLine(response, visit) {
  const reader = (response.body ?? cutOff()).pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ; ) {
    const { done, value } = await reader.read().catch(cutOff);
    if (done) return rest === "" ? undefined : cutOff();
    const lines = (rest + value).split("\n");
    rest = lines.pop() ?? "";
    const reason = lines.at(-1)?.match(lastWord)?.[1];
    if (reason) throw new Error(`The answer broke off before its end, so none of it is used. ${sentence(reason)}`);
    if (!lines.every((line) => line === "" || visit(line))) return reader.cancel();
  }
}

/**
 * The warnings that the server knew of when it began to answer.
 * @param {Response} response
 * @returns {string[]}
 */
export const warningsOf = (response) => JSON.parse(`[${response.headers.get("Rambo-Warning") ?? ""}]`);
