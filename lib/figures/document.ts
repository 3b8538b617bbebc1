// The document that Plot draws into, where there is no browser.
import { encode } from "fast-png";
import { parseHTML } from "linkedom";
import { toBase64 } from "../base/bytes.ts";

interface Pixels {
  width: number;
  height: number;
  data: Uint8ClampedArray;
}

/** A stub of the parts of a canvas that Plot's raster mark uses. */
function canvas(): object {
  let drawn: Pixels;
  return {
    getContext: () => ({
      createImageData: (width: number, height: number): Pixels => ({
        width,
        height,
        data: new Uint8ClampedArray(4 * width * height),
      }),
      putImageData: (pixels: Pixels) => drawn = pixels,
    }),
    toDataURL: () => `data:image/png;base64,${toBase64(encode(drawn))}`,
  };
}

export function createDocument(): unknown {
  const { document } = parseHTML("<!doctype html><html><body></body></html>") as unknown as {
    document: { createElement(name: string): unknown };
  };
  const create = document.createElement.bind(document);
  document.createElement = (name) => name === "canvas" ? canvas() : create(name);
  return document;
}
