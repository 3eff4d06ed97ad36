// Taking a search elsewhere: as a download, a link or a command line.

import { optionsOf } from "./answer.js";
import { cutOff, eachLine, postSearch } from "./api.js";
import { find, make } from "./dom.js";
import { complain } from "./form.js";
import { explain } from "./text.js";

/** @import { Info } from "./api.js" */
/** @import { Search } from "./answer.js" */

/** Browsers take addresses of a megabyte or two, and escaping can treble the text. */
const mostLinkLetters = 300_000;

/**
 * The part of an address that repeats a search, or nothing if the queries do not fit.
 * It is a fragment, which reaches no server and no log.
 * @param {Search} search
 */
export function fragmentOf({ queries, threshold, top }) {
  if (Array.isArray(queries) || queries.length > mostLinkLetters) return "";
  return `#${new URLSearchParams({ threshold, ...(top ? { top } : {}), queries })}`;
}

/**
 * The search in the page's address. It has no queries if there is none.
 * @param {Info} info
 * @returns {Search}
 */
export function linkedSearch(info) {
  const given = new URLSearchParams(location.hash.slice(1));
  const threshold = given.get("threshold") ?? String(info.threshold);
  return { queries: given.get("queries") ?? "", threshold, top: given.get("top") ?? "" };
}

/** @param {string} word */
const quote = (word) => (/^[\w.,/+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** @param {string} name must not pass for a flag */
const path = (name) => quote(name.startsWith("-") ? `./${name}` : name);

/**
 * The command that prints what "Download TSV" saves.
 * @param {Info} info
 * @param {Search} search
 */
function commandOf(info, search) {
  const words = ["ramboctl query", info.indexes.map((index) => path(index.name)).join(" --index ")];
  if (info.metadata) words.push("--metadata", path(info.metadata.name));
  for (const [name, value] of Object.entries(optionsOf(info, search))) words.push(`--${name}`, quote(value));
  if (Array.isArray(search.queries))
    return [...words, ...search.queries.map((file) => `-f ${path(file.name)}`)].join(" ");
  let end = "END";
  while (search.queries.includes(end)) end += "_";
  return `${words.join(" ")} -f - <<'${end}'\n${search.queries.trimEnd()}\n${end}`;
}

/**
 * Makes one JSON array of an answer that has an object a line.
 * @param {Response} response
 */
async function asArray(response) {
  const linesABlob = 10_000; // a browser can keep blobs on disk, but not strings
  const blobs = [];
  let lines = ["["];
  let before = "\n";
  await eachLine(response, (line) => {
    if (lines.push(before + line) === linesABlob) {
      blobs.push(new Blob(lines));
      lines = [];
    }
    before = ",\n";
    return true;
  });
  blobs.push(new Blob([...lines, "\n]\n"]));
  return new Blob(blobs, { type: "application/json" });
}

/**
 * @param {Info} info
 * @param {Search} search
 * @param {string} format
 */
async function download(info, search, format) {
  const json = format === "json";
  const response = await postSearch(search.queries, { ...optionsOf(info, search), format: json ? "jsonl" : format });
  const href = URL.createObjectURL(await (json ? asArray(response) : response.blob().catch(cutOff)));
  make("a", { href, download: `hits.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {"link" | "command"} what
 * @param {string} text
 */
function offerCopy(what, text) {
  const box = find(what, HTMLElement);
  const button = find(`copy-${what}`, HTMLButtonElement);
  box.textContent = text || "Files, or this much text, do not fit in a link.";
  button.hidden = text === "";
  button.textContent = `Copy the ${what}`;
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = "Copied";
    } catch {
      // Only pages on HTTPS or on this machine get the clipboard.
      getSelection()?.selectAllChildren(box);
      button.textContent = "Selected: now copy it";
    }
  };
}

/**
 * @param {Info} info
 * @param {Search} search
 */
export function offerSharing(info, search) {
  for (const format of ["tsv", "json"]) {
    find(`download-${format}`, HTMLButtonElement).onclick = () =>
      download(info, search, format).catch((error) => complain(explain(error)));
  }
  const [toggle, panel] = [find("share", HTMLButtonElement), find("repeat", HTMLElement)];
  toggle.ariaExpanded = "false";
  toggle.onclick = () => {
    const fragment = fragmentOf(search);
    offerCopy("link", fragment && new URL(fragment, location.href).href);
    offerCopy("command", commandOf(info, search));
    panel.hidden = !panel.hidden;
    toggle.ariaExpanded = String(!panel.hidden);
  };
}
