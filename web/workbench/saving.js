// Saving the picture of whichever view is shown, as SVG or PNG.

import { byId, download, enable, onClick } from "./dom.js";
import { drawingOf, sizeOf } from "./pane.js";
import { kept } from "./store.js";

/** Two pixels for each of the picture's are sharp on a slide. A browser refuses a canvas that is much larger than these. */
const [PNG_SCALE, MOST_PIXELS_A_SIDE, MOST_PIXELS] = [2, 16_000, 16_000_000];

/** @type {(() => string) | null} */
let picture = null;

/** @param {(() => string) | null} makeSvg */
export function offerPicture(makeSvg) {
  picture = makeSvg;
  for (const id of ["save-svg", "save-png"]) enable(id, picture !== null);
}

/** @param {string} svg */
async function pngOf(svg) {
  const [width, height] = sizeOf(drawingOf(svg));
  const scale = Math.min(PNG_SCALE, MOST_PIXELS_A_SIDE / Math.max(width, height), Math.sqrt(MOST_PIXELS / (width * height)));
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(Math.round(scale * width), Math.round(scale * height));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/png" });
}

onClick("save-svg", () => picture && download(`${kept.view}.svg`, picture()));
onClick("save-png", async () => {
  const name = `${kept.view}.png`;
  try {
    if (picture) download(name, await pngOf(picture()));
  } catch {
    Object.assign(byId("problem"), { hidden: false, textContent: "This browser could not make a PNG of the picture. Save it as SVG instead." });
  }
});
