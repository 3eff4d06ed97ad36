// The page's start, and the course of a search.

import { describe, nameSomeDocuments } from "./about.js";
import { run } from "./answer.js";
import { getInfo, Refusal, setToken } from "./api.js";
import { showDocuments } from "./documents.js";
import { find, make } from "./dom.js";
import { complain, fillForm, startForm } from "./form.js";
import { showResults } from "./results.js";
import { fragmentOf, linkedSearch, offerSharing } from "./share.js";
import { headlineOf, notesOn, whyUnsearched } from "./summary.js";
import { explain } from "./text.js";

/** @import { Search } from "./answer.js" */
/** @import { Info } from "./api.js" */

const headline = find("headline", HTMLElement);
let searching = new AbortController();

/** @param {Record<string, boolean>} shown by id */
function show(shown) {
  for (const [id, visible] of Object.entries(shown)) find(id, HTMLElement).hidden = !visible;
}

/** Ends the search under way, and removes the last one's answer. */
function clear() {
  searching.abort();
  searching = new AbortController();
  headline.textContent = "";
  find("notes", HTMLElement).replaceChildren();
  show({ about: true, stop: false, actions: false, repeat: false, results: false });
}

/** @param {Search} search */
async function submit(search) {
  clear();
  const { signal } = searching;
  const address = new URL(fragmentOf(search) || location.pathname, location.href).href;
  if (address !== location.href) history.pushState(null, "", address);
  headline.textContent = "Searching…";
  show({ about: false, stop: true });
  try {
    const info = await getInfo(); // the index and its metadata may have changed
    const answer = await run(info, search, signal);
    if (signal.aborted) return;
    if (answer.searched === 0) throw new Error(whyUnsearched(answer));
    describe(info);
    headline.textContent = headlineOf(info, answer);
    find("notes", HTMLElement).replaceChildren(...notesOn(search, answer).map((note) => make("li", {}, note)));
    offerSharing(info, search);
    show({ stop: false, actions: true, results: answer.hits.length > 0 });
    if (answer.hits.length > 0) showResults(info, answer);
  } catch (error) {
    if (signal.aborted) return;
    clear();
    complain(explain(error), find("queries", HTMLElement));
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
    fillForm(info, search);
    if (search.queries) find("search", HTMLFormElement).requestSubmit();
  };
  find("show-search", HTMLElement).onclick = () => choose("search");
  Object.assign(find("show-documents", HTMLButtonElement), { disabled: false, onclick: () => choose("documents") });
  find("stop", HTMLElement).onclick = clear;
  find("skip", HTMLElement).onclick = () => find("filter", HTMLElement).focus();
  window.onpopstate = follow;
  describe(info);
  startForm(info, submit);
  follow();
  find("queries", HTMLElement).focus();
}

/** @param {boolean} retried with a token that the reader typed */
async function start(retried) {
  const complaint = find("start-error", HTMLElement);
  try {
    const [info] = await Promise.all([getInfo(), nameSomeDocuments()]);
    open(info);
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
