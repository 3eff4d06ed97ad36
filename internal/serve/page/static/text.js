// Numbers and values as people read them.

const whole = new Intl.NumberFormat("en");
const compact = new Intl.NumberFormat("en", { notation: "compact" });

/** @param {number} n */
export const count = (n) => whole.format(n);

/** @param {number} n */
export const shortCount = (n) => compact.format(n).replace("K", "k");

/**
 * @param {number} n
 * @param {string} one
 * @param {string} [many]
 */
export const plural = (n, one, many = `${one}s`) => `${count(n)} ${n === 1 ? one : many}`;

/** @param {number} bytes */
export function size(bytes) {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}

/**
 * What a value sorts by: its number, if it is one.
 * @param {string} value
 */
export const sortKey = (value) => (value.trim() === "" || Number.isNaN(Number(value)) ? value : Number(value));

/**
 * Orders sort keys. Text comes after numbers, and an empty cell last, whichever way the order runs.
 * @param {number | string} a
 * @param {number | string} b
 * @param {number} [sign] -1 for the largest first
 */
export function compare(a, b, sign = 1) {
  if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
  if (a === "" || b === "") return Number(a === "") - Number(b === "");
  return sign * (a < b ? -1 : Number(a > b));
}

/** @param {{alphabet: string, k: number}} index */
export const termsOf = ({ alphabet, k }) => (alphabet === "text" ? "words" : `${k}-mers`);

/**
 * A message of the server, for the page. It calls a query that has no header "stdin", as the command does.
 * @param {string} message
 */
export function sentence(message) {
  const plain = message.replace(/^the input: (?=line|offset)/, "").replace(/query (stdin\b|"stdin")/, "your query");
  return `${plain.charAt(0).toUpperCase()}${plain.slice(1)}.`;
}

/** @param {unknown} error */
export const explain = (error) => (error instanceof Error ? error.message : String(error));
