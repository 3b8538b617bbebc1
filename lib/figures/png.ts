import { initWasm, Resvg } from "@resvg/resvg-wasm";
// Importing this is what makes Deno fetch the fonts.
import "dejavu-fonts-ttf/package.json" with { type: "json" };
import { Buffer } from "node:buffer";

/** Our own font makes the picture the same on every machine. This one is as narrow as Helvetica. */
const FAMILY = "DejaVu Sans Condensed";
const FONT_FILES = ["DejaVuSansCondensed.ttf", "DejaVuSansCondensed-Bold.ttf"];

const read = (specifier: string): Uint8Array =>
  Deno.readFileSync(new URL(import.meta.resolve(specifier)));

await initWasm(read("@resvg/resvg-wasm/index_bg.wasm"));
const fontBuffers = FONT_FILES.map((file) => read(`dejavu-fonts-ttf/ttf/${file}`));

/** An SVG as a PNG, in base64. */
export function pngOf(svg: string): string {
  // resvg knows only SVG 1.1's word for this, and would blur a lattice's spins.
  const crisp = svg.replaceAll('image-rendering="pixelated"', 'image-rendering="optimizeSpeed"');
  const renderer = new Resvg(crisp, {
    font: { fontBuffers, defaultFontFamily: FAMILY, sansSerifFamily: FAMILY },
  });
  const image = renderer.render();
  try {
    return Buffer.from(image.asPng()).toString("base64");
  } finally {
    image.free();
    renderer.free();
  }
}
