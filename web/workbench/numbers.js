// Counts, shares and phrases in words. Counts are strings, because they outgrow every number type.

import { current } from "./api.js";

/** @param {string} count */
export function short(count) {
  if (count === "inf") return "∞";
  if (count.length <= 9) return Number(count).toLocaleString("en");
  const tenths = Math.round(Number(count.slice(0, 3)) / 10);
  // Rounding may carry into a new digit: 9.96e11 is 1.0e12.
  return tenths === 100 ? `1.0e${count.length}` : `${(tenths / 10).toFixed(1)}e${count.length - 1}`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {number} share */
export function percent(share) {
  if (share > 0 && share < 0.005) return "<1%";
  return share >= 0.995 && share < 1 - 1e-9 ? ">99%" : `${Math.round(100 * share)}%`;
}

/**
 * The words of a span. Each is isolated, so that right-to-left words keep the order of the sentence.
 * @param {string[]} tokens
 * @param {import("./types.js").Span} span
 * @param {number} most
 */
export function quoted(tokens, { start, end }, most) {
  const words = tokens.slice(start, end).map((word) => (/[\u0590-\u08ff]/.test(word) ? `\u2068${word}\u2069` : word));
  if (words.length > most) words.splice(most / 2, words.length - most, "…");
  return current.keepsSpaces ? words.map((word) => word.trim() || "␣").join("") : words.join(" ");
}
