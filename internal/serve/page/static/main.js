// The page's start, and the course of a search.

import { run } from "./answer.js";
import { getInfo, Refusal, setToken } from "./api.js";
import { showDocuments } from "./documents.js";
import { find, make } from "./dom.js";
import { complain, fillForm, startForm } from "./form.js";
import { showResults } from "./results.js";
import { fragmentOf, linkedSearch, offerSharing } from "./share.js";
import { count, explain, plural, size } from "./text.js";

/** @import { Answer, Search } from "./answer.js" */
/** @import { Info } from "./api.js" */

const headline = find("headline", HTMLElement);
let searching = new AbortController();

/** @param {Record<string, boolean>} shown by id */
function show(shown) {
  for (const [id, visible] of Object.entries(shown)) find(id, HTMLElement).hidden = !visible;
}

/** @param {Info} info */
function describe(info) {
  const name = info.indexes.map((index) => index.name.replace(/\.rambo$/, "")).join(" + ");
  document.title = `${name} · rambo`;
  find("index-name", HTMLElement).textContent = name;
  const terms = info.alphabet === "text" ? "words" : `${info.k}-mers`;
  const facts = {
    Documents: count(info.documents),
    "Searched by": { dna: `DNA ${terms}`, protein: `Protein ${terms}`, text: "Words" }[info.alphabet],
    "Index size": size(info.size),
  };
  find("facts", HTMLElement).replaceChildren(
    ...Object.entries(facts).map(([term, value]) => make("div", {}, make("dt", {}, term), make("dd", {}, value))),
  );
  find("about-metadata", HTMLElement).textContent = info.metadata
    ? `Metadata: ${info.metadata.columns.join(", ")}.`
    : "";
  find("about-hits", HTMLElement).textContent =
    `A document is a hit if it holds enough of a query's ${terms}. None is ever missed.` +
    (info.alphabet === "text"
      ? ""
      : ` One changed letter costs up to ${info.k} of them, so lower the threshold to find relatives.`);
}

/**
 * @param {Info} info
 * @param {Answer} answer
 */
function summarize(info, { hits, asked, answered, documents }) {
  if (asked === 0) return "There is no query in the input";
  if (answered === 0)
    return asked === 1 ? "No document holds this query" : `No document holds any of the ${count(asked)} queries`;
  if (asked === 1) return `Hits in ${count(documents)} of ${plural(info.documents, "document")}`;
  return `${plural(hits.length, "hit")} in ${plural(documents, "document")}, for ${count(answered)} of ${count(asked)} queries`;
}

/**
 * @param {Search} search
 * @param {Answer} answer
 */
function notesOn(search, { notes, asked, answered, missed, queries }) {
  const more = asked - answered - missed.length;
  const all = [...notes];
  if (answered === 0 && notes.length === 0) all.push("A lower threshold finds looser matches.");
  if (answered > 0 && missed.length > 0)
    all.push(`No hit for ${missed.join(", ")}${more > 0 ? ` and ${count(more)} more` : ""}.`);
  if (queries.some((query) => String(query.hits) === search.top)) {
    all.push(`There may be more hits than the best ${search.top} that were asked for.`);
  }
  return all;
}

/** Ends the search under way, and removes the last one's answer. */
function clear() {
  searching.abort();
  searching = new AbortController();
  headline.textContent = "";
  find("notes", HTMLElement).replaceChildren();
  show({ about: true, stop: false, actions: false, repeat: false, results: false });
}

/**
 * @param {Info} first what the index held when the page was opened
 * @param {Search} search
 */
async function submit(first, search) {
  clear();
  const { signal } = searching;
  const address = new URL(fragmentOf(search) || location.pathname, location.href).href;
  if (address !== location.href) history.pushState(null, "", address);
  headline.textContent = "Searching…";
  show({ about: false, stop: true });
  try {
    const [answer, info] = await Promise.all([run(first, search, signal), getInfo()]);
    if (signal.aborted) return;
    describe(info);
    headline.textContent = summarize(info, answer);
    find("notes", HTMLElement).replaceChildren(...notesOn(search, answer).map((note) => make("li", {}, note)));
    offerSharing(info, search);
    if (answer.hits.length > 0) showResults(info, answer);
    show({ stop: false, actions: true, results: answer.hits.length > 0 });
  } catch (error) {
    if (signal.aborted) return;
    clear();
    complain(explain(error));
  }
}

/** @param {Info} info */
function open(info) {
  /** @param {"search" | "documents"} chosen */
  const choose = (chosen) => {
    for (const view of ["search", "documents"]) {
      find(`show-${view}`, HTMLElement).ariaCurrent = view === chosen ? "page" : null;
      show({ [`${view}-view`]: view === chosen });
    }
    if (chosen === "documents") showDocuments(info, 0);
  };
  const follow = () => {
    const search = linkedSearch(info);
    clear();
    choose("search");
    fillForm(search);
    if (search.queries) find("search", HTMLFormElement).requestSubmit();
  };
  find("show-search", HTMLElement).onclick = () => choose("search");
  Object.assign(find("show-documents", HTMLButtonElement), { disabled: false, onclick: () => choose("documents") });
  find("stop", HTMLElement).onclick = clear;
  window.onpopstate = follow;
  describe(info);
  startForm(info, (search) => submit(info, search));
  follow();
  find("queries", HTMLElement).focus();
}

/** @param {boolean} retried with a token that the reader typed */
async function start(retried) {
  const complaint = find("start-error", HTMLElement);
  try {
    open(await getInfo());
    complaint.textContent = "";
    show({ unlock: false });
  } catch (error) {
    const locked = error instanceof Refusal && error.status === 401;
    complaint.textContent = locked && !retried ? "" : explain(error);
    show({ unlock: locked || retried });
    find("token", HTMLElement).focus();
  }
}

find("unlock", HTMLFormElement).onsubmit = (event) => {
  event.preventDefault();
  setToken(find("token", HTMLInputElement).value.trim());
  start(true);
};
start(false);
