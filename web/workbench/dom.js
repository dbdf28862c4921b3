// Making and finding elements. Text only ever goes in as text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * A button in a list. Pressing one often puts another in its place, so the second click of a double click does nothing.
 * @param {string} className
 * @param {() => unknown} action
 * @param {...(Node | string)} children
 */
export function button(className, action, ...children) {
  const element = make("button", className, ...children);
  element.type = "button";
  element.addEventListener("click", (event) => event.detail > 1 || action());
  return element;
}

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const field = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * A button that is off keeps the focus, so that the keyboard does not lose its place.
 * @param {string} id
 * @param {boolean} isOn
 */
export function enable(id, isOn) {
  byId(id).ariaDisabled = String(!isOn);
}

/**
 * @param {string} id
 * @param {() => unknown} action
 */
export function onClick(id, action) {
  byId(id).addEventListener("click", () => byId(id).ariaDisabled === "true" || action());
}

/**
 * @param {string} name
 * @param {string | Blob} content
 */
export function download(name, content) {
  const link = make("a", "");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

/** @param {string} id */
export function copyFrom(id) {
  field(id).select();
  // If the browser refuses, the text stays selected for the user to copy.
  navigator.clipboard?.writeText(field(id).value).catch(() => {});
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function draw(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * A whole SVG document on white, as text.
 * @param {number} width
 * @param {number} height
 * @param {string} family
 * @param {Element[]} parts
 */
export function svgText(width, height, family, parts) {
  const size = { width: Math.ceil(width), height: Math.ceil(height) };
  const attributes = { ...size, viewBox: `0 0 ${size.width} ${size.height}`, role: "img", fill: "none", "font-family": family, "font-size": 15 };
  const svg = draw("svg", attributes, draw("rect", { ...size, fill: "#ffffff" }), ...parts);
  // XML allows no control characters, but a word may hold one.
  return new XMLSerializer().serializeToString(svg).replace(/[\p{Cc}\ufffe\uffff]/gu, "\ufffd");
}

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/**
 * @param {string} text
 * @param {string} font
 */
export function widthOf(text, font) {
  ruler.font = font;
  return ruler.measureText(text).width;
}

/**
 * Gives a function that runs `action` once its calls have paused. Its `now` runs `action` at once instead.
 * @template T
 * @param {() => T} action
 */
export function afterTyping(action) {
  const PAUSE_IN_MILLISECONDS = 180;
  let timer = 0;
  const soon = () => {
    clearTimeout(timer);
    timer = setTimeout(action, PAUSE_IN_MILLISECONDS);
  };
  soon.now = () => {
    clearTimeout(timer);
    return action();
  };
  return soon;
}
