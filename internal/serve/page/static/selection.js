// Which hits are shown: those that pass the filter and whatever has been picked in the pictures.

import { make } from "./dom.js";

/** @import { Hit, Query, Subject } from "./answer.js" */

/**
 * @typedef {"query" | "ranges" | "identity" | "group"} Aspect
 * @typedef {{id: string, label: string, passes: (hit: Hit) => boolean}} Pick
 */

/** @type {WeakMap<Query | Subject, string>} */
const texts = new WeakMap();

/**
 * @param {Query | Subject} item
 * @param {string} word in lower case
 */
function has(item, word) {
  let text = texts.get(item);
  if (text === undefined) {
    text = [item.name, ...("values" in item ? item.values : [])].join(" ").toLowerCase();
    texts.set(item, text);
  }
  return text.includes(word);
}

export class Selection {
  /** @type {Map<Aspect, Pick>} */
  picks = new Map();

  /**
   * @param {Hit[]} all
   * @param {() => void} changed
   */
  constructor(all, changed) {
    this.all = all;
    this.filtered = all;
    this.changed = changed;
  }

  /**
   * Leaves the hits that have every word in their query's name, their document's name or its metadata.
   * @param {string} text
   */
  filter(text) {
    this.filtered = this.all;
    for (const word of text.toLowerCase().match(/\S+/g) ?? []) {
      this.filtered = this.filtered.filter((hit) => has(hit.subject, word) || has(hit.query, word));
    }
    this.changed();
  }

  /**
   * @param {Aspect} aspect
   * @param {Pick} [pick] none to drop it
   */
  set(aspect, pick) {
    if (pick) this.picks.set(aspect, pick);
    else this.picks.delete(aspect);
    if (aspect === "query") this.picks.delete("ranges");
    this.changed();
  }

  /**
   * A picture ignores its own aspect, so that it still shows what else can be picked.
   * @param {...Aspect} ignored
   */
  hits(...ignored) {
    const picks = [...this.picks].filter(([aspect]) => !ignored.includes(aspect));
    return picks.reduce((left, [, pick]) => left.filter(pick.passes), this.filtered);
  }

  /**
   * A button that makes a pick, or takes it back.
   * @param {Aspect} aspect
   * @param {Pick} pick
   * @param {...(Node | string)} children
   */
  button(aspect, pick, ...children) {
    const pressed = this.picks.get(aspect)?.id === pick.id;
    const onclick = () => this.set(aspect, pressed ? undefined : pick);
    return make("button", { type: "button", name: pick.id, ariaPressed: String(pressed), onclick }, ...children);
  }
}

/**
 * Counts items by a key.
 * @template Item, Key
 * @param {Iterable<Item>} items
 * @param {(item: Item) => Key} keyOf
 */
export function tally(items, keyOf) {
  /** @type {Map<Key, number>} */
  const counts = new Map();
  for (const item of items) {
    const key = keyOf(item);
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}
