// Numbers and values as people read them.

const whole = new Intl.NumberFormat("en");

/** @param {number} n */
export const count = (n) => whole.format(n);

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
 * Orders sort keys, numbers before text.
 * @param {number | string} a
 * @param {number | string} b
 */
export function compare(a, b) {
  if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
  return a < b ? -1 : Number(a > b);
}

/** @param {unknown} error */
export const explain = (error) => (error instanceof Error ? error.message : String(error));
