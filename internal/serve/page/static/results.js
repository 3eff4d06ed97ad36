// An answer on the page. The pictures and the table show one selection of its hits, and each can narrow it.

import { getGroups } from "./api.js";
import { drawCoverage, measureQueries } from "./coverage.js";
import { find, make } from "./dom.js";
import { drawGroups } from "./groups.js";
import { drawHeatMap } from "./heatmap.js";
import { drawHistogram } from "./histogram.js";
import { hitTable } from "./hits.js";
import { Selection } from "./selection.js";
import { explain } from "./text.js";

/** @import { Answer } from "./answer.js" */
/** @import { Group, Info } from "./api.js" */

const filter = find("filter", HTMLInputElement);
const groupColumn = find("group-column", HTMLSelectElement);
const groupBars = find("group-bars", HTMLElement);

/**
 * @param {string} id
 * @param {boolean} wanted
 * @param {(figure: HTMLElement) => void} draw
 */
function picture(id, wanted, draw) {
  const figure = find(id, HTMLElement);
  figure.hidden = !wanted;
  if (wanted) draw(figure);
}

/** @param {Selection} selection */
function drawPicks(selection) {
  const chips = [...selection.picks].map(([aspect, { label }]) => {
    const onclick = () => {
      selection.set(aspect);
      filter.focus({ preventScroll: true });
    };
    return make("button", { type: "button", className: "chip", ariaLabel: `Remove ${label}`, onclick }, label);
  });
  find("picks", HTMLElement).replaceChildren(...chips);
}

/**
 * @param {Info} info
 * @param {Answer} answer with at least one hit
 */
export function showResults(info, answer) {
  const text = info.alphabet === "text";
  const lengths = measureQueries(answer.hits, info.k);
  const showTable = hitTable(find("hits", HTMLElement), info, answer, lengths);
  const selection = new Selection(answer.hits, draw);
  /** @type {{name: string, place: number, groups: Group[]} | undefined} */
  let column;

  function draw() {
    picture("heat-map", answer.asked > 1, (figure) =>
      drawHeatMap(figure, answer.queries, selection.hits("query", "ranges"), selection),
    );
    const along = selection.hits("ranges");
    picture("coverage", !text && along.length > 0, (figure) => {
      const { query } = along[0];
      const own = along.filter((hit) => hit.query === query);
      drawCoverage(figure, own, lengths.get(query) ?? 1, selection);
    });
    const spread = selection.hits("identity");
    picture("histogram", spread.length > 0 && (!text || answer.hits.some((hit) => hit.percent < 100)), (figure) =>
      drawHistogram(figure, text ? "Hits by share of the words" : "Hits by identity", spread, selection),
    );
    drawColumn();
    drawPicks(selection);
    showTable(selection.hits());
  }

  function drawColumn() {
    if (column) drawGroups(groupBars, column, selection.hits("group"), selection);
  }

  async function chooseColumn() {
    const [name, place] = [groupColumn.value, groupColumn.selectedIndex];
    try {
      const groups = await getGroups(name);
      if (groupColumn.onchange !== chooseColumn || groupColumn.value !== name) return; // overtaken
      column = { name, place, groups };
      drawColumn();
    } catch (error) {
      groupBars.replaceChildren(make("p", { className: "error" }, explain(error)));
    }
  }

  filter.value = "";
  filter.oninput = () => selection.filter(filter.value);
  const columns = info.metadata?.columns ?? [];
  picture("groups", columns.length > 0, () => {
    const last = groupColumn.value;
    groupColumn.replaceChildren(
      ...columns.map((name) => make("option", { value: name, selected: name === last }, name)),
    );
    groupBars.replaceChildren();
    groupColumn.onchange = chooseColumn;
    chooseColumn();
  });
  draw();
}
