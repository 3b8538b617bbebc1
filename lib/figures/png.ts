import { initWasm, Resvg } from "@resvg/resvg-wasm";
// Importing this is what makes Deno fetch the fonts.
import "dejavu-fonts-ttf/package.json" with { type: "json" };
// @ts-types="@types/d3-array"
import { minIndex } from "d3-array";
import { encode } from "fast-png";
import { toBase64 } from "../base/bytes.ts";
import { onDisk } from "../base/host.ts";

/** Our own font makes the picture the same on every machine. This one is as narrow as Helvetica. */
const FAMILY = "DejaVu Sans Condensed";
const FONT_FILES = ["DejaVuSansCondensed.ttf", "DejaVuSansCondensed-Bold.ttf"];

/** Colours within this squared RGB distance look alike, and share a palette entry. */
const SAME_COLOR_DISTANCE = 64;

const read = (specifier: string): Uint8Array =>
  onDisk("fs").readFileSync(new URL(import.meta.resolve(specifier)));

/** Starts the renderer, and gives its fonts. */
async function start(): Promise<Uint8Array[]> {
  await initWasm(read("@resvg/resvg-wasm/index_bg.wasm"));
  return FONT_FILES.map((file) => read(`dejavu-fonts-ttf/ttf/${file}`));
}

let started: Promise<Uint8Array[]> | undefined;

/** Quantises opaque pixels to their 256 most frequent colours, which cuts the file to a third. */
function indexed(pixels: Uint8Array): { data: Uint8Array; palette: number[][] } {
  const colors = Int32Array.from(
    { length: pixels.length / 4 },
    (_, k) => pixels[4 * k] << 16 | pixels[4 * k + 1] << 8 | pixels[4 * k + 2],
  );
  const counts = new Map<number, number>();
  for (const color of colors) counts.set(color, (counts.get(color) ?? 0) + 1);
  const channelsOf = (color: number): number[] => [color >> 16, color >> 8 & 255, color & 255];
  const distance = (a: number[], b: number[]): number =>
    (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
  const palette: number[][] = [], places = new Map<number, number>();
  for (const [color] of [...counts].sort((a, b) => b[1] - a[1])) {
    const own = channelsOf(color), nearest = minIndex(palette, (entry) => distance(entry, own));
    const isNew = nearest < 0 ||
      palette.length < 256 && distance(palette[nearest], own) > SAME_COLOR_DISTANCE;
    places.set(color, isNew ? palette.push(own) - 1 : nearest);
  }
  return { data: Uint8Array.from(colors, (color) => places.get(color)!), palette };
}

/** An SVG as a PNG, in base64. */
export async function pngOf(svg: string): Promise<string> {
  const fontBuffers = await (started ??= start());
  // resvg knows only SVG 1.1's name for pixelated rendering, and would blur a lattice's spins.
  const crisp = svg.replaceAll('image-rendering="pixelated"', 'image-rendering="optimizeSpeed"');
  // resvg crashes on a clipped group that lies far outside the picture, so each group gets an
  // invisible dot.
  const anchored = crisp.replace(
    /<g [^<>]*clip-path="[^<>]*[^/]>/g,
    '$&<rect width="1" height="1" fill="white" fill-opacity="0" stroke="none"/>',
  );
  const renderer = new Resvg(anchored, {
    font: { fontBuffers, defaultFontFamily: FAMILY, sansSerifFamily: FAMILY },
  });
  const image = renderer.render();
  try {
    const { width, height, pixels } = image;
    return toBase64(
      encode({ width, height, channels: 1, ...indexed(pixels) }, { zlib: { level: 9 } }),
    );
  } finally {
    image.free();
    renderer.free();
  }
}
