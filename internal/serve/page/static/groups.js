// The documents that were hit, by their value in a column of the metadata, against the whole collection.

import { make, redraw, stretch } from "./dom.js";
import { tally } from "./selection.js";
import { compare, count, plural, sortKey } from "./text.js";

/** @import { Hit } from "./answer.js" */
/** @import { Group } from "./api.js" */
/** @import { Selection } from "./selection.js" */

const shownGroups = 40;

/**
 * @param {HTMLElement} parent
 * @param {{name: string, place: number, groups: Group[]}} column
 * @param {Hit[]} hits
 * @param {Selection} selection
 */
export function drawGroups(parent, { name, place, groups }, hits, selection) {
  const found = tally(new Set(hits.map((hit) => hit.subject)), (subject) => subject.values[place]);
  const all = groups.map((group) => ({ ...group, key: sortKey(group.value), hit: found.get(group.value) ?? 0 }));
  const shown = all.sort((a, b) => b.hit - a.hit || b.documents - a.documents).slice(0, shownGroups);
  // Years and concentrations read best in their own order.
  const numbers = shown.filter((group) => typeof group.key === "number").length;
  if (all.length <= shownGroups && 2 * numbers > shown.length) shown.sort((a, b) => compare(a.key, b.key));

  const largest = Math.max(...shown.map((group) => group.documents));
  const rows = shown.map(({ value, hit, documents }) => {
    const label = value || "(none)";
    return selection.button(
      "group",
      { id: `${place} ${value}`, label: `${name}: ${label}`, passes: (h) => h.subject.values[place] === value },
      make("span", { className: "name", title: label }, label),
      make("span", { className: "bar" }, stretch("whole", 0, documents / largest), stretch("part", 0, hit / largest)),
      make("span", {}, count(hit), make("span", { className: "quiet" }, ` of ${count(documents)}`)),
    );
  });
  redraw(
    parent,
    make("div", { className: "bars" }, ...rows),
    make(
      "p",
      { className: "legend" },
      make("span", { className: "key match" }, "hit"),
      make("span", { className: "key rest" }, "whole collection"),
      all.length > shown.length ? plural(all.length - shown.length, "more value") : "",
    ),
  );
}
